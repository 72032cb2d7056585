import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { updateOrganization } from "@/lib/organizations/write-organizations";
import { updatePermission } from "@/lib/permissions/write-permissions";
import { deleteRole, updateRole } from "@/lib/roles/write-roles";
import { deleteUser, updateUser } from "@/lib/users/write-users";
import { modelText, PATHS, policyWorld } from "@/test/policy";

const reads = (subject) => [subject, "report", "read"];
const ANA = reads("acme/ana");

async function anaTheEditor() {
  const w = await policyWorld();
  expect(await w.allows(ANA), "an empty policy denies").toBe(false);
  const ana = await w.user("ana");
  const editor = await w.role("editor", { userIds: [ana.id] });
  const grant = await w.permission("reading", { roleIds: [editor.id] });
  expect(await w.allows(ANA)).toBe(true);
  return { ...w, ana, editor, grant };
}

test("the default model matches exactly, through included roles", async () => {
  const w = await anaTheEditor();
  const bo = await w.user("bo");
  const chief = await w.role("chief", { userIds: [bo.id], includedRoleIds: [w.editor.id] });
  expect(await w.allows(reads("acme/bo"))).toBe(false);
  await updateRole(w.ctx, system, w.editor.id, { includedRoleIds: [chief.id] });
  expect(await w.allows(reads("acme/bo"))).toBe(true);
  for (const request of [reads("ana"), reads("other/ana"), ["acme/ana", "report", "Read"], ["acme/ana", "*", "read"]]) {
    expect(await w.allows(request), request.join()).toBe(false);
  }
});

test("a role can be asked about, until a user has its name, and neither inherits from the other", async () => {
  const w = await anaTheEditor();
  expect(await w.allows(reads("acme/editor"))).toBe(true);
  expect(await w.allows(reads("role:editor"))).toBe(false);
  const namesake = await w.user("editor");
  await w.permission("own", { userIds: [namesake.id], resources: ["diary"] });
  expect(await w.allows(reads("acme/editor"))).toBe(false);
  expect(await w.allows(["acme/editor", "diary", "read"])).toBe(true);
  expect(await w.allows(["acme/ana", "diary", "read"])).toBe(false);
  await deleteUser(w.ctx, system, namesake.id);
  expect(await w.allows(reads("acme/editor"))).toBe(true);
});

test("a role named after an existing user gives that user nothing", async () => {
  const w = await anaTheEditor();
  await w.user("boss");
  await updateRole(w.ctx, system, w.editor.id, { name: "boss" });
  expect([await w.allows(ANA), await w.allows(reads("acme/boss"))]).toEqual([true, false]);
});

test("a matcher can name a role, and a user of that name does not hold it", async () => {
  const w = await anaTheEditor();
  const model = await w.model("open", modelText({ m: 'g(r.sub, "acme/editor") && r.obj == p.obj' }));
  await w.permission("any", { modelId: model.id, userPatterns: ["*"] });
  await w.user("editor");
  expect(await w.allows(ANA, "modelId=acme/open")).toBe(true);
  expect(await w.allows(reads("acme/editor"), "modelId=acme/open")).toBe(false);
});

test.each([
  ["a disabled user", (w) => updateUser(w.ctx, system, w.ana.id, { disabled: true })],
  ["a disabled role", (w) => updateRole(w.ctx, system, w.editor.id, { enabled: false })],
  ["a deleted role", (w) => deleteRole(w.ctx, system, w.editor.id)],
  ["a disabled permission", (w) => updatePermission(w.ctx, system, w.grant.id, { enabled: false })],
  ["a pending permission", (w) => updatePermission(w.ctx, system, w.grant.id, { approval: "pending" })],
  ["a deny", (w) => updatePermission(w.ctx, system, w.grant.id, { effect: "deny" })],
])("%s never grants", async (_, edit) => {
  const w = await anaTheEditor();
  await edit(w);
  expect((await w.enforce(ANA, "permissionId=acme/reading")).data).toEqual([false]);
});

test("a disabled user is refused even by a permission for everyone", async () => {
  const w = await policyWorld();
  const model = await w.model("all", modelText({ m: "keyMatch(r.sub, p.sub) && r.obj == p.obj" }));
  await w.permission("everyone", { modelId: model.id, userPatterns: ["org/*"] });
  expect(await w.allows(ANA)).toBe(true);
  const ana = await w.user("ana", { disabled: true });
  expect(await w.allows(ANA)).toBe(false);
  await updateUser(w.ctx, system, ana.id, { disabled: false });
  expect(await w.allows(ANA)).toBe(true);
});

test("a permission expires at the moment of decision, and so does a deny", async () => {
  const w = await anaTheEditor();
  const after = (ms) => new Date(w.ctx.now().getTime() + ms);
  await updatePermission(w.ctx, system, w.grant.id, { expiresAt: after(7_200_000) });
  await w.permission("pause", { userIds: [w.ana.id], effect: "deny", expiresAt: after(3_600_000) });
  expect(await w.allows(ANA)).toBe(false);
  w.advance(3_600_000);
  expect(await w.allows(ANA)).toBe(true);
  w.advance(3_600_000);
  expect(await w.allows(ANA)).toBe(false);
});

test("a deny wins over every permission of its query, from a model without eft too", async () => {
  const w = await anaTheEditor();
  const model = await w.model("paths", PATHS);
  await w.permission("never", { userIds: [w.ana.id], resources: ["rep*"], effect: "deny", modelId: model.id });
  expect(await w.enforce(ANA)).toMatchObject({ data: [false, false], data2: ["/", "acme/paths/"] });
  expect(await w.allows(ANA, "permissionId=acme/reading")).toBe(true);
});

test("a model that allows by default still needs a permission that allows", async () => {
  const w = await anaTheEditor();
  const text = modelText({ p: "sub, obj, act, eft", e: "!some(where (p.eft == deny))", m: "r.sub == p.sub" });
  await w.permission("never", { userIds: [w.ana.id], effect: "deny", modelId: (await w.model("open", text)).id });
  expect(await w.allows(reads("acme/stranger"))).toBe(false);
});

test("a deny that its model cannot take denies, and such an allow grants nothing", async () => {
  const w = await anaTheEditor();
  const model = await w.model("patterns", PATHS);
  const broken = await w.permission("odd", { userIds: [w.ana.id], resources: ["report", "("], modelId: model.id });
  await w.editModel(model.id, { text: modelText({ m: "r.sub == p.sub && regexMatch(r.obj, p.obj)" }) });
  expect((await w.enforce(ANA)).data).toEqual([true, false]);
  await w.editModel(model.id, { text: PATHS });
  await updatePermission(w.ctx, system, broken.id, { effect: "deny", resources: ["("] });
  await w.editModel(model.id, { text: modelText({ m: "r.sub == p.sub && regexMatch(r.obj, p.obj)" }) });
  expect((await w.enforce(ANA)).data).toEqual([false, false]);
});

test("scopes add a domain to the request, and a role's scopes limit where it holds", async () => {
  const w = await anaTheEditor();
  const within = (scope, subject = "acme/ana") => w.allows([subject, scope, "report", "read"]);
  expect(await within("north"), "a request of another length").toBe(false);
  await w.permission("regional", { roleIds: [w.editor.id], scopes: ["north", "south"] });
  expect([await within("north"), await within("south"), await within("west")]).toEqual([true, true, false]);
  expect(await w.allows(ANA, "permissionId=acme/regional")).toBe(false);

  await updateRole(w.ctx, system, w.editor.id, { scopes: ["north", "west"] });
  expect([await within("north"), await within("south"), await within("west")]).toEqual([true, false, false]);
  expect([await within("north", "acme/editor"), await within("south", "acme/editor")]).toEqual([true, false]);
  expect(await w.allows(ANA), "a request in no scope").toBe(false);
});

test("scopes are not dropped under a model without a domain", async () => {
  const w = await anaTheEditor();
  // Saving such a permission is refused, so the model loses its domain afterwards.
  const model = await w.model("m", modelText({ r: "sub, dom, obj, act", m: "g(r.sub, p.sub) && r.dom == p.dom" }));
  await updatePermission(w.ctx, system, w.grant.id, { scopes: ["north"], modelId: model.id });
  await w.editModel(model.id, { text: PATHS });
  expect(await w.allows(ANA)).toBe(false);
});

test("access follows a renamed user, and a later user of the old name inherits nothing", async () => {
  const w = await anaTheEditor();
  await w.permission("direct", { userIds: [w.ana.id] });
  await updateUser(w.ctx, system, w.ana.id, { name: "ana2" });
  await w.user("ana");
  for (const query of ["permissionId=acme/reading", "permissionId=acme/direct"]) {
    expect([await w.allows(reads("acme/ana2"), query), await w.allows(ANA, query)]).toEqual([true, false]);
  }
  const admin = await w.addUser(w.org, "boss", { roles: ["admin"] });
  for (const route of ["get-role?id=acme/editor", "get-permission?id=acme/direct"]) {
    expect((await w.call(admin, `/api/${route}`)).data.users).toEqual(["acme/ana2"]);
  }
});

test("a user who comes back with a deleted user's id inherits nothing", async () => {
  const w = await anaTheEditor();
  await w.permission("direct", { userIds: [w.ana.id] });
  await deleteUser(w.ctx, system, w.ana.id);
  const again = await w.user("ana", { id: w.ana.id });
  await w.role("guest", { userIds: [again.id] });
  expect(again.id).toBe(w.ana.id);
  expect(await w.allows(ANA)).toBe(false);
});

test("access follows a renamed organization", async () => {
  const w = await anaTheEditor();
  await w.permission("direct", { userIds: [w.ana.id], modelId: (await w.model("paths", PATHS)).id });
  await updateOrganization(w.ctx, system, w.org.id, { name: "apex" });
  const reply = await w.enforce(reads("apex/ana"), "owner=apex");
  expect(reply).toMatchObject({ data: [true, true], data2: ["/", "apex/paths/"] });
  expect(await w.allows(ANA, "owner=apex")).toBe(false);
  expect((await w.enforce(ANA)).code).toBe("access.denied");
});

test.each(["user", "role", "scoped role"])("a deny without scopes holds in every scope: of a %s", async (whom) => {
  const w = await policyWorld();
  const ana = await w.user("ana");
  const role = await w.role("temp", { userIds: [ana.id], scopes: whom === "scoped role" ? ["eu"] : [] });
  const allowsIn = (scope) => w.allows(["acme/ana", scope, "report", "read"]);
  await w.permission("regional", { userIds: [ana.id], scopes: ["eu", "us"] });
  const subjects = whom === "user" ? { userIds: [ana.id] } : { roleIds: [role.id] };
  const deny = await w.permission("never", { ...subjects, effect: "deny" });
  expect([await allowsIn("eu"), await allowsIn("us")]).toEqual([false, whom === "scoped role"]);
  await updatePermission(w.ctx, system, deny.id, { effect: "allow" });
  expect([await allowsIn("eu"), await allowsIn("asia")]).toEqual([true, false]);
});
