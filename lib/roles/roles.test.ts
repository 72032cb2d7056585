import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { permissionsOfUser } from "@/lib/permissions/permissions-of-user";
import { getPermission } from "@/lib/permissions/read-permissions";
import { createPermission } from "@/lib/permissions/write-permissions";
import { testInstance } from "@/test/instance";
import { addMembers, listMembers, removeMembers } from "./members";
import { getRole, listRoles, searchRoles } from "./read-roles";
import { rolesOfUser } from "./roles-of-user";
import { createRole, deleteRole, updateRole } from "./write-roles";

async function setUp() {
  const instance = await testInstance();
  const { ctx } = instance;
  const org = await instance.addOrg("acme");
  const [ada, bob] = [await instance.addUser(org, "ada"), await instance.addUser(org, "bob")];
  const role = (name, fields = {}) => createRole(ctx, system, { orgId: org.id, name, ...fields });
  const held = async (user, options?) =>
    (await rolesOfUser(ctx, system, user.id, options)).map(({ name, via }) => [name, via]);
  const events = async () => (await instance.events()).filter(({ orgId }) => orgId === org.id);
  return { ...instance, org, ada, bob, role, held, events };
}

const firstPage = { q: "", page: 1 };

test("members of an included role gain the role, and not the other way round", async () => {
  const { ada, bob, role, held } = await setUp();
  const chief = await role("chief", { userIds: [ada.id] });
  const editor = await role("editor", { userIds: [bob.id], includedRoleIds: [chief.id] });
  await role("reader", { includedRoleIds: [editor.id] });
  expect(await held(ada)).toEqual([
    ["chief", null],
    ["editor", "chief"],
    ["reader", "chief"],
  ]);
  expect(await held(bob)).toEqual([
    ["editor", null],
    ["reader", "editor"],
  ]);
});

test("a cycle is allowed, and a disabled role passes nothing on", async () => {
  const { ctx, ada, role, held } = await setUp();
  const a = await role("a", { userIds: [ada.id] });
  const b = await role("b", { includedRoleIds: [a.id] });
  const c = await role("c", { includedRoleIds: [b.id] });
  await updateRole(ctx, system, a.id, { includedRoleIds: [a.id, c.id] });
  expect(await held(ada)).toEqual([
    ["a", null],
    ["b", "a"],
    ["c", "a"],
  ]);
  await updateRole(ctx, system, b.id, { enabled: false });
  expect(await held(ada)).toEqual([["a", null]]);
  expect(await held(ada, { includeDisabled: true })).toEqual([
    ["a", null],
    ["b", "a"],
  ]);
});

test("a chain of ten roles is followed, and an eleventh is refused at either end", async () => {
  const { ctx, ada, role, held } = await setUp();
  const chain = [await role("r0", { userIds: [ada.id] })];
  while (chain.length < 10) chain.push(await role(`r${chain.length}`, { includedRoleIds: [chain.at(-1).id] }));
  expect(await held(ada)).toHaveLength(10);
  const tooDeep = { code: "role.too_deep" };
  await expect(role("above", { includedRoleIds: [chain[9].id] })).rejects.toMatchObject(tooDeep);
  const below = await role("below");
  await expect(updateRole(ctx, system, chain[0].id, { includedRoleIds: [below.id] })).rejects.toMatchObject(tooDeep);
});

test("people read their own roles and permissions in force, and nobody else's", async () => {
  const { ctx, org, ada, bob, role } = await setUp();
  const roleIds = [(await role("editor", { userIds: [ada.id] })).id];
  const grant = (name, fields) => createPermission(ctx, system, { orgId: org.id, name, ...fields });
  await grant("by-role", { roleIds });
  await grant("direct", { userIds: [ada.id] });
  await grant("off", { roleIds, enabled: false });
  await grant("for-bob", { userIds: [bob.id] });
  expect(await rolesOfUser(ctx, ada.actor, ada.id)).toMatchObject([{ name: "editor" }]);
  expect(await permissionsOfUser(ctx, ada.actor, ada.id)).toMatchObject([{ name: "by-role" }, { name: "direct" }]);
  await expect(rolesOfUser(ctx, bob.actor, ada.id)).rejects.toMatchObject({ code: "access.denied" });
  await expect(permissionsOfUser(ctx, bob.actor, ada.id)).rejects.toMatchObject({ code: "access.denied" });
});

test("an event names only the members who came or went, and nothing is recorded when none did", async () => {
  const { ctx, ada, bob, role, events } = await setUp();
  const { id } = await role("editor", { userIds: [ada.id] });
  expect(await addMembers(ctx, system, id, [ada.id, bob.id])).toEqual(["bob"]);
  expect(await addMembers(ctx, system, id, [bob.id])).toEqual([]);
  expect(await removeMembers(ctx, system, id, [ada.id])).toEqual(["ada"]);
  expect(await removeMembers(ctx, system, id, [ada.id])).toEqual([]);
  await updateRole(ctx, system, id, { userIds: [ada.id] });
  expect((await events()).slice(1).map(({ event, objectId, after }) => [event, objectId, after])).toEqual([
    ["update-role", id, { addedMembers: ["bob"] }],
    ["update-role", id, { removedMembers: ["ada"] }],
    ["update-role", id, { addedMembers: ["ada"], removedMembers: ["bob"] }],
  ]);
});

test("a role takes more members than a statement takes parameters, and pages through them", async () => {
  const { ctx, org, role } = await setUp();
  const insert =
    "insert into users (org_id, name) select $1, 'u' || n from generate_series(10000, 75999) n returning id";
  const userIds = (await ctx.pool.query(insert, [org.id])).rows.map(({ id }) => id);
  await ctx.pool.query("analyze users");
  const { id } = await role("everyone", { userIds });
  const page = await listMembers(ctx, system, id, { q: "", page: 2 });
  expect([page.total, page.rows.length, page.rows[0].name]).toEqual([66_000, 25, "u10025"]);
}, 120_000);

test("another organization's user or role is refused, and nothing is written", async () => {
  const { ctx, org, ada, role, addOrg, addUser } = await setUp();
  const other = await addOrg("other");
  const stranger = await addUser(other, "eve");
  const foreign = await createRole(ctx, system, { orgId: other.id, name: "foreign" });
  const { id } = await role("editor");
  const unknown = { code: "reference.unknown" };
  await expect(addMembers(ctx, system, id, [ada.id, stranger.id])).rejects.toMatchObject(unknown);
  await expect(updateRole(ctx, system, id, { includedRoleIds: [foreign.id] })).rejects.toMatchObject(unknown);
  await expect(role("second", { userIds: [stranger.id] })).rejects.toMatchObject(unknown);
  const { rows } = await listRoles(ctx, system, org.id, firstPage);
  expect(rows).toMatchObject([{ name: "editor", memberCount: 0, includedRoles: [] }]);
});

test("a stale form is refused, but a new member does not make it stale", async () => {
  const { ctx, ada, role } = await setUp();
  const [{ id, version }, chief] = [await role("editor"), await role("chief")];
  await addMembers(ctx, system, id, [ada.id]);
  expect(await updateRole(ctx, system, id, { version, includedRoleIds: [chief.id] })).toBe(true);
  const stale = updateRole(ctx, system, id, { version, includedRoleIds: [] });
  await expect(stale).rejects.toMatchObject({ code: "record.changed" });
});

test("deleting a role takes it out of roles and permissions, with an event about each", async () => {
  const { ctx, org, role, events } = await setUp();
  const chief = await role("chief");
  const editor = await role("editor", { includedRoleIds: [chief.id] });
  const publish = await createPermission(ctx, system, { orgId: org.id, name: "publish", roleIds: [chief.id] });
  await deleteRole(ctx, system, chief.id);
  expect((await getRole(ctx, system, editor.id)).includedRoles).toEqual([]);
  expect((await getPermission(ctx, system, publish.id)).roles).toEqual([]);
  expect((await events()).slice(-3)).toMatchObject([
    { event: "update-permission", objectName: "publish", after: { removedRoles: ["chief"] } },
    { event: "update-role", objectName: "editor", after: { removedRoles: ["chief"] } },
    { event: "delete-role", objectName: "chief" },
  ]);
});

test("roles are searched as text, and sorted by their number of members", async () => {
  const { ctx, org, ada, bob, role } = await setUp();
  await role("a_b", { userIds: [ada.id] });
  await role("axb", { userIds: [ada.id, bob.id] });
  await role("none");
  expect(await searchRoles(ctx, system, org.id, "A_")).toMatchObject([{ label: "a_b" }]);
  const { rows } = await listRoles(ctx, system, org.id, { ...firstPage, sort: "members", order: "desc" });
  expect(rows.map(({ name, memberCount }) => [name, memberCount])).toEqual([
    ["axb", 2],
    ["a_b", 1],
    ["none", 0],
  ]);
});

test.each(["auditor", "user-manager"])("the %s reads a role and cannot change it", async (consoleRole) => {
  const { ctx, org, ada, role, addUser } = await setUp();
  const { actor } = await addUser(org, "reader", { roles: [consoleRole] });
  const { id } = await role("editor", { userIds: [ada.id] });
  expect((await listMembers(ctx, actor, id, firstPage)).rows).toMatchObject([{ name: "ada" }]);
  const writes = [
    () => createRole(ctx, actor, { orgId: org.id, name: "mine" }),
    () => updateRole(ctx, actor, id, { enabled: false }),
    () => addMembers(ctx, actor, id, [actor.id]),
    () => removeMembers(ctx, actor, id, [ada.id]),
    () => deleteRole(ctx, actor, id),
  ];
  for (const write of writes) await expect(write()).rejects.toMatchObject({ code: "access.denied" });
});
