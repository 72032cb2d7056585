import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { createPermission } from "@/lib/permissions/write-permissions";
import { createRole, updateRole } from "@/lib/roles/write-roles";
import { testInstance } from "@/test/instance";

test("get-account shows each change to a person's roles and permissions at once", async () => {
  const { ctx, call, addOrg, addUser, advance } = await testInstance();
  const org = await addOrg("acme");
  const [ann, bob] = [await addUser(org, "ann"), await addUser(org, "bob")];
  const account = async (who = ann) => (await call(who, "/api/get-account")).data;
  expect(await account()).toMatchObject({ roles: [], permissions: [] });

  const role = await createRole(ctx, system, { orgId: org.id, name: "editor", userIds: [ann.id] });
  const grant = { roleIds: [role.id], resources: ["docs"], actions: ["read"] };
  const expiresAt = new Date(ctx.now().getTime() + 3_600_000);
  await createPermission(ctx, system, { orgId: org.id, name: "read-docs", ...grant, expiresAt });
  expect(await account()).toMatchObject({ roles: [{ name: "editor" }], permissions: [{ name: "read-docs" }] });
  expect(await account(bob)).toMatchObject({ roles: [], permissions: [] });

  await updateRole(ctx, system, role.id, { description: "Edits things" });
  expect(await account()).toMatchObject({ roles: [{ description: "Edits things" }], permissions: [{}] });
  advance(3_600_000);
  expect((await account()).permissions).toEqual([]);
});
