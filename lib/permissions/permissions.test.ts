import { execFileSync } from "node:child_process";
import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { models, permissions } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { deleteOrganization } from "@/lib/organizations/write-organizations";
import { createRole } from "@/lib/roles/write-roles";
import { testInstance } from "@/test/instance";
import { PATHS } from "@/test/policy";
import { exampleRequest } from "./example-request";
import { getPermission, listPermissions } from "./read-permissions";
import { createPermission, updatePermission } from "./write-permissions";

async function setUp() {
  const instance = await testInstance();
  const { ctx } = instance;
  const org = await instance.addOrg("acme");
  const permission = (name, fields = {}) => createPermission(ctx, system, { orgId: org.id, name, ...fields });
  const addModel = async ({ id }) =>
    (await ctx.db.insert(models).values({ orgId: id, name: "rest", text: PATHS }).returning())[0];
  return { ...instance, org, permission, addModel };
}

test("the audit log shows names where rows hold ids", async () => {
  const { ctx, org, permission, addUser, addModel, events } = await setUp();
  const [ada, model] = [await addUser(org, "ada"), await addModel(org)];
  const editor = await createRole(ctx, system, { orgId: org.id, name: "editor" });
  const { id } = await permission("publish", { userIds: [ada.id] });
  await updatePermission(ctx, system, id, { userIds: [], roleIds: [editor.id], modelId: model.id });
  const { before, after } = (await events()).at(-1);
  expect(before).toEqual({ users: ["ada"], roles: [], model: null });
  expect(after).toEqual({ users: [], roles: ["editor"], model: "rest" });
});

test("another organization's user, role or model is refused", async () => {
  const { ctx, permission, addOrg, addUser, addModel } = await setUp();
  const other = await addOrg("other");
  const foreign = {
    userIds: [(await addUser(other, "eve")).id],
    roleIds: [(await createRole(ctx, system, { orgId: other.id, name: "foreign" })).id],
    modelId: (await addModel(other)).id,
  };
  const { id } = await permission("publish");
  for (const [field, value] of Object.entries(foreign)) {
    const refusal = { code: "reference.unknown", field };
    await expect(permission("second", { [field]: value })).rejects.toMatchObject(refusal);
    await expect(updatePermission(ctx, system, id, { [field]: value })).rejects.toMatchObject(refusal);
  }
});

test("a permission makes 100,000 rules at most, also when it grows by parts", async () => {
  const { ctx, permission } = await setUp();
  const many = (length) => Array.from({ length }, (_, index) => `v${index}`);
  const { id } = await permission("wide", { resources: many(1000), actions: many(100) });
  await expect(updatePermission(ctx, system, id, { scopes: many(2) })).rejects.toMatchObject({
    code: "permission.too_large",
    message: expect.stringContaining("1 × 1000 × 100 × 2 = 200,000"),
  });
  expect((await getPermission(ctx, system, id)).scopes).toEqual([]);
  const tooWide = permission("wider", { resources: many(1001), actions: many(100) });
  await expect(tooWide).rejects.toMatchObject({ code: "permission.too_large" });
});

test("a model in use stays, until its organization goes", async () => {
  const { ctx, org, permission, addModel } = await setUp();
  const model = await addModel(org);
  await permission("publish", { modelId: model.id });
  const deletion = ctx.db.delete(models).where(eq(models.id, model.id));
  await expect(deletion).rejects.toMatchObject({ cause: { constraint: "permissions_model" } });
  await deleteOrganization(ctx, system, org.id);
  expect([await ctx.db.$count(models), await ctx.db.$count(permissions)]).toEqual([0, 0]);
});

test("the status follows the switch, the approval and the clock", async () => {
  const { ctx, org, permission, advance } = await setUp();
  await permission("a", { expiresAt: new Date(Date.now() + 3_600_000) });
  await permission("b", { enabled: false });
  await permission("c", { approval: "pending" });
  const statuses = async () =>
    (await listPermissions(ctx, system, org.id, { q: "", page: 1, sort: "name" })).rows.map(({ status }) => status);
  expect(await statuses()).toEqual(["active", "disabled", "pending"]);
  advance(3_600_000);
  expect(await statuses()).toEqual(["expired", "disabled", "pending"]);
});

test("a list narrows by resource, effect and role", async () => {
  const { ctx, org, permission } = await setUp();
  const role = await createRole(ctx, system, { orgId: org.id, name: "editor" });
  await permission("a", { resources: ["reports", "payroll"] });
  await permission("b", { effect: "deny" });
  await permission("c", { roleIds: [role.id] });
  const found = async (query) =>
    (await listPermissions(ctx, system, org.id, { q: "", page: 1, ...query })).rows.map(({ name }) => name);
  expect(await found({ q: "PAY" })).toEqual(["a"]);
  expect(await found({ effect: "deny" })).toEqual(["b"]);
  expect(await found({ roleId: role.id })).toEqual(["c"]);
});

test("a shell reads the example request's values as text", () => {
  const resource = `it's "$HOME" $(echo no) \\`;
  const permission = { users: [{ id: "1", name: "ada" }], scopes: ["eu"], resources: [resource], actions: ["read"] };
  const command = exampleRequest("http://localhost:3000", "a b", permission);
  const words = execFileSync("sh", ["-c", `curl() { printf '%s\\n' "$@"; }; ${command}`], { encoding: "utf8" });
  const [, , address, ...rest] = words.trim().split("\n");
  expect(address).toBe("http://localhost:3000/api/enforce?owner=a+b");
  expect(JSON.parse(rest.at(-1))).toEqual(["a b/ada", "eu", resource, "read"]);
});

test.each([
  ["sub, obj", [], ["acme/ada", "report"]],
  ["sub, obj, act, dom", ["eu"], ["acme/ada", "report", "read", "eu"]],
  ["sub, dom, obj, act", [], ["acme/ada", "", "report", "read"]],
  ["sub, obj, act, ip", [], ["acme/ada", "report", "read", "IP"]],
])("the example request follows a model with r = %s", (fields, scopes, request) => {
  const permission = { users: [{ id: "1", name: "ada" }], scopes, resources: ["report"], actions: ["read"] };
  const command = exampleRequest("http://localhost:3000", "acme", permission, fields.split(", "));
  expect(command).toContain(`-d '${JSON.stringify(request)}'`);
});
