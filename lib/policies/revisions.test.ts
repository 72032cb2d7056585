import { eq } from "drizzle-orm";
import { expect, test, vi } from "vitest";
import { organizations, policyRevisions, roles } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { deleteOrganization } from "@/lib/organizations/write-organizations";
import { createRole, updateRole } from "@/lib/roles/write-roles";
import { updateUser } from "@/lib/users/write-users";
import { policyWorld } from "@/test/policy";
import { policyService } from "./service";

const ANA = ["acme/ana", "report", "read"];
const NEVER = 3_600_000;
const SOON = { timeout: 10_000 };

/** A second node that already holds the policy, in which the role `editor` may read and has no members. */
async function twoNodes(following) {
  const w = await policyWorld();
  const ana = await w.user("ana");
  const editor = await w.role("editor");
  await w.permission("reading", { roleIds: [editor.id] });
  const node = await w.addNode();
  await node.run(policyService(following));
  const there = (query = "owner=acme") => w.allows(ANA, query, node);
  expect(await there()).toBe(false);
  const setMembers = (userIds) => updateRole(w.ctx, system, editor.id, { userIds });
  const held = () => node.ctx.policies.read(w.org.id, 0, (policy) => policy);
  return { ...w, ana, editor, node, there, setMembers, held };
}

const revisionsOf = ({ ctx, org }) =>
  ctx.db.select().from(policyRevisions).where(eq(policyRevisions.orgId, org.id)).orderBy(policyRevisions.revision);

test.each([
  ["notifications alone", { pollMs: NEVER }],
  ["polling alone", { pollMs: 20, notifications: false }],
])("another node follows a grant and its removal in place, by %s", async (_, following) => {
  const w = await twoNodes(following);
  const before = await w.held();
  await w.setMembers([w.ana.id]);
  await expect.poll(w.there, SOON).toBe(true);
  await w.setMembers([]);
  await expect.poll(w.there, SOON).toBe(false);
  expect(await w.held()).toBe(before);
});

test("a node catches up on what it missed while its notifications were cut, and listens again", async () => {
  const w = await twoNodes({ pollMs: NEVER });
  const cut = `select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and application_name = 'gatehouse-notifications'`;
  await expect.poll(async () => (await w.ctx.pool.query(cut)).rowCount, SOON).toBe(1);
  await w.setMembers([w.ana.id]);
  await expect.poll(w.there, SOON).toBe(true);
  await w.setMembers([]);
  await expect.poll(w.there, SOON).toBe(false);
});

test("the writing node answers anew at once, and minRevision brings another up to it", async () => {
  const w = await twoNodes({ pollMs: NEVER, notifications: false });
  await w.run(policyService({ pollMs: NEVER, notifications: false }));
  expect(await w.allows(ANA)).toBe(false);
  const { response } = await w.call(w.app, "/api/update-role?id=acme/editor", { users: ["acme/ana"] });
  expect([await w.allows(ANA), await w.there()]).toEqual([true, false]);
  expect(await w.there(`owner=acme&minRevision=${response.headers["gatehouse-revision"]}`)).toBe(true);
  expect(await w.enforce(ANA, "owner=acme&minRevision=99", w.node)).toMatchObject({ http: 503, code: "policy.behind" });
});

test("a node that cannot confirm its policy for 30 seconds answers 503, and recovers", async () => {
  const w = await twoNodes({ pollMs: NEVER, notifications: false });
  await w.ctx.pool.query("alter table policy_heads rename to unreachable");
  w.advance(15_000);
  expect(await w.there()).toBe(false);
  w.advance(15_000);
  expect(await w.enforce(ANA, "resourceId=report", w.node)).toMatchObject({ http: 503, code: "policy.stale" });
  expect(await w.enforce(ANA, "owner=acme", w.node)).toMatchObject({ http: 503, code: "policy.stale" });
  await w.ctx.pool.query("alter table unreachable rename to policy_heads");
  expect(await w.there()).toBe(false);
});

test("a node that misses a delta loads the policy again", async () => {
  const w = await twoNodes({ pollMs: NEVER, notifications: false });
  await w.setMembers([w.ana.id]);
  await w.ctx.db.update(policyRevisions).set({ delta: null });
  expect(await w.there("owner=acme&minRevision=3")).toBe(true);
});

test("a decision never sees half of a revision", async () => {
  const w = await twoNodes({ pollMs: NEVER, notifications: false });
  await w.setMembers([w.ana.id]);
  await w.permission("wide", { userIds: [w.ana.id], resources: Array.from({ length: 200 }, (_, n) => `r${n}`) });
  await w.there("owner=acme&minRevision=4");
  await updateRole(w.ctx, system, w.editor.id, { name: "writer" });
  await updateUser(w.ctx, system, w.ana.id, { name: "anna" });

  // A clock that races makes the node rest at every few steps of the work.
  let clock = performance.now();
  const racing = vi.spyOn(performance, "now").mockImplementation(() => (clock += 1));
  const { policies } = w.node.ctx;
  const seen = new Set();
  let [done, waited] = [false, false];
  void policies.changed(w.org.id).then(() => (done = true));
  while (!done) {
    const count = policies.read(w.org.id, 0, (policy) => [...policy.permissions.ids()].length);
    waited ||= count instanceof Promise;
    seen.add(await count);
    await new Promise(setImmediate);
  }
  racing.mockRestore();
  expect({ waited, seen: [...seen] }).toEqual({ waited: true, seen: [2] });
});

test("revisions have an author, no gaps under concurrency, and only changes that matter", async () => {
  const w = await policyWorld();
  const ana = await w.user("ana");
  await updateUser(w.ctx, system, ana.id, { displayName: "Ana" });
  const failed = change(w.ctx, system, async (tx, record) => {
    record("add-role", { object: { id: "none", orgId: w.org.id, name: "none" } });
    throw new Error("rolled back");
  });
  await expect(failed).rejects.toThrow("rolled back");
  expect(await revisionsOf(w)).toEqual([]);

  const names = [..."abcdefghijklmnop"];
  await Promise.all(names.map((name) => createRole(w.ctx, w.app.actor, { orgId: w.org.id, name })));
  expect(await revisionsOf(w)).toMatchObject(
    names.map((_, n) => ({ revision: n + 1, authorName: "app/shop", at: expect.any(Date) })),
  );
});

test("a change commits while the organization's row is held by someone who may be waiting for it", async () => {
  const w = await policyWorld();
  const role = await w.role("editor");
  await w.ctx.db.transaction(async (holder) => {
    await holder.select().from(organizations).where(eq(organizations.id, w.org.id)).for("update");
    await change(w.ctx, system, async (tx, record) => {
      await tx.update(roles).set({ enabled: false }).where(eq(roles.id, role.id));
      record("update-role", { object: role });
    });
  });
  expect(await revisionsOf(w)).toHaveLength(2);
});

test("a deleted organization leaves no revisions, and no policy on another node", async () => {
  const w = await twoNodes({ pollMs: NEVER });
  await deleteOrganization(w.ctx, system, w.org.id);
  await expect.poll(() => w.node.ctx.policies.idOf("acme"), SOON).toBeUndefined();
  expect(await revisionsOf(w)).toEqual([]);
});
