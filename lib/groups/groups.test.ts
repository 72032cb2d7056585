import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { applicationGroups, applicationRoles, auditEvents, groupMembers } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { deleteOrganization } from "@/lib/organizations/write-organizations";
import { policyService } from "@/lib/policies/service";
import { updateRole } from "@/lib/roles/write-roles";
import { passesGate } from "@/lib/sign-in/gate";
import { updateUser } from "@/lib/users/write-users";
import { policyWorld } from "@/test/policy";
import { addGroupMembers, removeGroupMembers } from "./members";
import { membershipsOf } from "./memberships";
import { createGroup, deleteGroup, updateGroup } from "./write-groups";

const reads = (subject) => [subject, "report", "read"];
const CARA = reads("acme/cara");
const refusal = (code) => ({ code });

async function caraInSales() {
  const w = await policyWorld();
  const cara = await w.user("cara");
  const sales = await w.group("sales", { userIds: [cara.id] });
  await w.permission("reading", { groupIds: [sales.id] });
  expect(await w.allows(CARA)).toBe(true);
  return { ...w, cara, sales };
}

test("a group's access follows a renamed member, and a later user of the old name inherits nothing", async () => {
  const w = await caraInSales();
  await updateUser(w.ctx, system, w.cara.id, { name: "cara2" });
  await w.user("cara");
  expect([await w.allows(reads("acme/cara2")), await w.allows(CARA)]).toEqual([true, false]);
  expect((await w.call(w.app, "/api/get-group?id=acme/sales")).data.users).toEqual(["acme/cara2"]);
});

test("a node that holds the policy already learns of a joining and a leaving", async () => {
  const w = await caraInSales();
  const node = await w.addNode();
  const service = await policyService().start(node.ctx);
  try {
    const bo = await w.user("bo");
    const allowedThere = () => w.allows(reads("acme/bo"), undefined, node);
    expect(await allowedThere()).toBe(false);
    await addGroupMembers(w.ctx, system, w.sales.id, [bo.id]);
    await expect.poll(allowedThere, { timeout: 10_000 }).toBe(true);
    await removeGroupMembers(w.ctx, system, w.sales.id, [bo.id]);
    await expect.poll(allowedThere, { timeout: 10_000 }).toBe(false);
  } finally {
    await service.stop();
  }
});

test("nothing passes up or down the tree, or to a namesake", async () => {
  const w = await caraInSales();
  const [above, below] = [await w.user("above"), await w.user("below")];
  await w.group("emea", { parentId: w.sales.id, userIds: [below.id] });
  await updateGroup(w.ctx, system, w.sales.id, { parentId: (await w.group("all", { userIds: [above.id] })).id });
  await w.user("sales");
  for (const name of ["above", "below", "sales"]) expect(await w.allows(reads(`acme/${name}`)), name).toBe(false);
  expect([await w.allows(reads("group:acme/sales")), await w.allows(reads("group:acme/emea"))]).toEqual([true, false]);
});

test.each([
  ["disabled", (w) => updateGroup(w.ctx, system, w.sales.id, { enabled: false })],
  ["deleted", (w) => deleteGroup(w.ctx, system, w.sales.id)],
])("a %s group gives nothing", async (_, edit) => {
  const w = await caraInSales();
  await w.role("seller", { groupIds: [w.sales.id] });
  await edit(w);
  expect([await w.allows(CARA), await w.allows(reads("group:acme/sales"))]).toEqual([false, false]);
  expect(await membershipsOf(w.ctx, w.cara)).toEqual({ groups: [], roles: [], permissions: [] });
});

test("a deny of any group reaches members alone", async () => {
  const w = await caraInSales();
  await w.permission("own", { userIds: [(await w.user("bo")).id] });
  await w.permission("never", { groupPatterns: ["org/*"], effect: "deny" });
  expect([await w.allows(CARA), await w.allows(reads("acme/bo"))]).toEqual([false, true]);
});

test("memberships name groups, roles held in any scope, and the allows in force", async () => {
  const w = await caraInSales();
  const seller = await w.role("seller", { groupIds: [w.sales.id], scopes: ["eu"] });
  const staff = await w.role("staff", { includedRoleIds: [seller.id] });
  await w.role("elsewhere", { includedRoleIds: [seller.id], scopes: ["us"] });
  await w.permission("handbook", { roleIds: [staff.id] });
  await w.permission("never", { roleIds: [staff.id], effect: "deny" });
  await w.permission("expired", { userIds: [w.cara.id], expiresAt: new Date(0) });
  expect(await membershipsOf(w.ctx, w.cara)).toEqual({
    groups: ["sales"],
    roles: ["seller", "staff"],
    permissions: ["handbook", "reading"],
  });
});

test("a restricted application admits a required group or role, and nobody once they are gone", async () => {
  const w = await caraInSales();
  const [bo, eve] = [await w.user("bo"), await w.user("eve")];
  const chief = await w.role("chief", { groupIds: [(await w.group("board", { userIds: [bo.id] })).id] });
  const application = { id: w.app.id, orgId: w.org.id, restricted: true };
  const admitted = (app = application) => Promise.all([w.cara, bo, eve].map((user) => passesGate(w.ctx, app, user)));
  await w.ctx.db.insert(applicationGroups).values({ applicationId: w.app.id, groupId: w.sales.id });
  await w.ctx.db.insert(applicationRoles).values({ applicationId: w.app.id, roleId: chief.id });
  expect(await admitted()).toEqual([true, true, false]);
  await deleteGroup(w.ctx, system, w.sales.id);
  await updateRole(w.ctx, system, chief.id, { enabled: false });
  expect(await admitted()).toEqual([false, false, false]);
  expect(await admitted({ ...application, restricted: false })).toEqual([true, true, true]);
});

test("the tree takes no cycle, even from two moves at once, and no stranger", async () => {
  const w = await policyWorld();
  const [a, b] = [await w.group("a"), await w.group("b")];
  const move = (group, parent) => updateGroup(w.ctx, system, group.id, { parentId: parent.id });
  await expect(move(a, a)).rejects.toMatchObject(refusal("group.cycle"));
  const moves = await Promise.allSettled([move(a, b), move(b, a)]);
  expect(moves.map(({ reason }) => reason?.code).sort()).toEqual(["group.cycle", undefined]);

  const other = await w.addOrg("other");
  const foreign = await createGroup(w.ctx, system, { orgId: other.id, name: "a" });
  await expect(move(a, foreign)).rejects.toMatchObject(refusal("reference.unknown"));
  const joining = addGroupMembers(w.ctx, system, foreign.id, [(await w.user("bo")).id]);
  await expect(joining).rejects.toMatchObject(refusal("reference.unknown"));
});

test("a tree is at most 20 deep, keeps its parents, and goes with its organization", async () => {
  const w = await policyWorld();
  const top = await w.group("1");
  let lowest = top;
  for (let level = 2; level <= 20; level++) lowest = await w.group(`${level}`, { parentId: lowest.id });
  await expect(w.group("21", { parentId: lowest.id })).rejects.toMatchObject(refusal("group.too_deep"));
  const lowering = updateGroup(w.ctx, system, top.id, { parentId: (await w.group("0")).id });
  await expect(lowering).rejects.toMatchObject(refusal("group.too_deep"));
  await expect(deleteGroup(w.ctx, system, top.id)).rejects.toMatchObject(refusal("group.has_subgroups"));
  await deleteOrganization(w.ctx, system, w.org.id);
  await expect(deleteGroup(w.ctx, system, lowest.id)).rejects.toMatchObject(refusal("group.not_found"));
});

test("a user manager can write a user's groups back, but not change them", async () => {
  const w = await caraInSales();
  const { actor } = await w.addUser(w.org, "hr", { roles: ["user-manager"] });
  await w.ctx.db.update(groupMembers).set({ source: "provider" });
  expect(await updateUser(w.ctx, actor, w.cara.id, { groupIds: [w.sales.id] })).toBe(false);
  await expect(updateUser(w.ctx, actor, w.cara.id, { groupIds: [] })).rejects.toMatchObject(refusal("access.denied"));
  await expect(addGroupMembers(w.ctx, actor, w.sales.id, [actor.id])).rejects.toMatchObject(refusal("access.denied"));
  expect(await w.ctx.db.select().from(groupMembers)).toMatchObject([{ userId: w.cara.id, source: "provider" }]);
});

test("joining, leaving and deleting are audited", async () => {
  const w = await caraInSales();
  await removeGroupMembers(w.ctx, system, w.sales.id, [w.cara.id]);
  await deleteGroup(w.ctx, system, w.sales.id);
  const events = await w.ctx.db
    .select()
    .from(auditEvents)
    .where(eq(auditEvents.orgId, w.org.id))
    .orderBy(auditEvents.id);
  expect(events.slice(-6)).toMatchObject([
    { event: "add-group", objectName: "sales" },
    { event: "update-user", objectName: "cara", after: { addedGroups: ["sales"] } },
    { event: "add-permission", after: { groups: ["sales"] } },
    { event: "update-user", objectName: "cara", after: { removedGroups: ["sales"] } },
    { event: "update-permission", objectName: "reading", after: { removedGroups: ["sales"] } },
    { event: "delete-group", objectName: "sales" },
  ]);
});
