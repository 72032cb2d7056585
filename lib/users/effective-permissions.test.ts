import { expect, test } from "vitest";
import { testInstance } from "@/test/instance";
import { effectivePermissions } from "./effective-permissions";

test("effective permissions are those in force, with only the subjects that reach the user", async () => {
  const { ctx, builtIn, addUser, call } = await testInstance();
  const [boss, ana] = [await addUser(builtIn, "boss", { roles: ["owner"] }), await addUser(builtIn, "ana")];
  const add = async (kind, name, fields) =>
    expect(await call(boss, `/api/add-${kind}`, { owner: "built-in", name, ...fields })).toMatchObject({
      status: "ok",
    });
  await add("role", "writer", { users: ["built-in/ana"] });
  await add("role", "chief", { users: ["built-in/boss"] });
  const rule = { resources: ["news"], actions: ["read"] };
  await add("permission", "shared", {
    ...rule,
    users: ["built-in/boss"],
    roles: ["built-in/writer", "built-in/chief"],
  });
  await add("permission", "off", { ...rule, users: ["built-in/ana"], isEnabled: false });
  await add("permission", "others", { ...rule, roles: ["built-in/chief"] });

  expect(await effectivePermissions(ctx, boss.actor, ana)).toMatchObject([
    { name: "shared", users: [], roles: [{ name: "writer" }] },
  ]);
  await expect(effectivePermissions(ctx, ana.actor, boss)).rejects.toMatchObject({ code: "access.denied" });
});
