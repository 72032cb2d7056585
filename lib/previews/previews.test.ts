import { eq } from "drizzle-orm";
import { expect, test } from "vitest";
import { auditEvents, permissions, policyRevisions, policyTests, roleMembers, users } from "@/db/schema";
import { overridingTests, system } from "@/lib/access/actor";
import { removeGroupMembers } from "@/lib/groups/members";
import { getJob } from "@/lib/job-runs/read-job";
import { runJob } from "@/lib/job-runs/run-job";
import { removeMembers } from "@/lib/roles/members";
import { updateRole } from "@/lib/roles/write-roles";
import { createRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { addRule, removeRule } from "@/lib/rules/write-rules";
import { deleteUser, updateUser } from "@/lib/users/write-users";
import { modelText, PATHS, policyWorld } from "@/test/policy";
import { previewJob, startPreview } from "./start-preview";

const EXACT = modelText({ m: "g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act" });
const reads = (name) => ({ user: `acme/${name}`, resource: "report", action: "read" });
const BROKEN = { code: "policy_test.broken" };

/** Ana reads the report through a group, and Eve, who edits policies, through the role itself. */
async function world() {
  const w = await policyWorld();
  const [ana, bo] = [await w.user("ana"), await w.user("bo")];
  const eve = await w.addUser(w.org, "eve", { roles: ["policy-editor"] });
  const support = await w.group("support", { userIds: [ana.id] });
  const reader = await w.role("reader", { userIds: [eve.id], groupIds: [support.id] });
  const read = await w.permission("read", { roleIds: [reader.id] });
  return {
    ...{ ...w, ana, bo, eve, support, reader, read },
    preview: async (draft) => (await startPreview(w.ctx, eve.actor, w.org.id, draft)).preview,
    saveTest: (name, request, selector = { kind: "all" }) =>
      w.ctx.db.insert(policyTests).values({ orgId: w.org.id, name, selector, request, expected: true }),
    overrides: () => w.ctx.db.select().from(auditEvents).where(eq(auditEvents.event, "override-policy-test")),
  };
}

test("a preview lists who gains and loses, and warns whoever would lose their own access", async () => {
  const w = await world();
  expect(await w.preview({ kind: "update-role", id: w.reader.id, input: { userIds: [w.bo.id] } })).toEqual({
    gained: [reads("bo")],
    lost: [reads("eve")],
    counts: { gained: 1, lost: 1, usersGaining: 1, usersLosing: 1 },
    complete: true,
    losesOwnAccess: true,
    brokenTests: [],
  });
  expect(await w.preview({ kind: "delete-group", id: w.support.id })).toMatchObject({
    lost: [reads("ana")],
    losesOwnAccess: false,
  });
  expect(await w.allows(["acme/eve", "report", "read"])).toBe(true);
});

test("a preview under a model with patterns says that it is not complete", async () => {
  const w = await world();
  const { id: modelId } = await w.model("paths", PATHS);
  const input = { modelId, resources: ["sheets/*"] };
  const preview = await w.preview({ kind: "update-permission", id: w.read.id, input });
  expect(preview.complete).toBe(false);
  expect(preview.gained).toContainEqual({ ...reads("ana"), resource: "sheets/*" });
});

test("a preview is refused as saving would be", async () => {
  const w = await world();
  const auditor = await w.addUser(w.org, "al", { roles: ["auditor"] });
  const draft = { kind: "delete-role", id: w.reader.id };
  await expect(startPreview(w.ctx, auditor.actor, w.org.id, draft)).rejects.toMatchObject({ code: "access.denied" });
  const taken = { kind: "create-role", input: { orgId: w.org.id, name: "reader" } };
  await expect(w.preview(taken)).rejects.toMatchObject({ code: "role.name_taken" });
});

test("a preview that reaches many users runs as a job, with whole counts and a short list", async () => {
  const w = await world();
  const rows = Array.from({ length: 2000 }, (_, n) => ({ orgId: w.org.id, name: `user${n}` }));
  const crowd = await w.ctx.db.insert(users).values(rows).returning();
  await w.ctx.db
    .insert(roleMembers)
    .values(crowd.map(({ id }) => ({ orgId: w.org.id, roleId: w.reader.id, userId: id })));

  const draft = { kind: "update-permission", id: w.read.id, input: { enabled: false, expiresAt: null } };
  const { jobId } = await startPreview(w.ctx, w.eve.actor, w.org.id, draft);
  await runJob(w.ctx, previewJob, jobId, new AbortController().signal);
  const { data } = (await getJob(w.ctx, w.eve.actor, jobId)).result;
  expect(data.counts).toEqual({ gained: 0, lost: 2002, usersGaining: 0, usersLosing: 2002 });
  expect(data.lost).toHaveLength(200);
});

test("preview-permission takes what add or update would, and writes nothing", async () => {
  const w = await world();
  const stored = () => Promise.all([permissions, auditEvents, policyRevisions].map((t) => w.ctx.db.select().from(t)));
  const before = await stored();
  const ask = async (body, query = "") => w.call(w.app, `/api/preview-permission${query}`, body);
  const grant = { owner: "acme", users: ["acme/bo"], resources: ["report"], actions: ["read"], isEnabled: true };

  const added = await ask({ ...grant, name: "new" });
  expect(added.data).toEqual({ gained: [reads("bo")], lost: [] });
  expect(added.data2).toMatchObject({ complete: true, brokenTests: [] });
  const moved = { gained: [reads("bo")], lost: [reads("ana"), reads("eve")] };
  expect((await ask({ ...grant, name: "read", roles: [] })).data).toEqual(moved);
  expect((await ask({ ...grant, name: "renamed", roles: [] }, "?id=acme/read")).data).toEqual(moved);
  expect((await ask(grant, "?id=acme/missing")).code).toBe("permission.not_found");
  expect(await stored()).toEqual(before);
});

test("a change that breaks a test needs an override, which is audited", async () => {
  const w = await world();
  await w.saveTest("Ana reads", ["acme/ana", "report", "read"]);
  const { brokenTests } = await w.preview({ kind: "update-role", id: w.reader.id, input: { enabled: false } });
  expect(brokenTests).toMatchObject([{ name: "Ana reads", expected: true }]);

  const disable = (actor) => updateRole(w.ctx, actor, w.reader.id, { enabled: false });
  await expect(disable(w.eve.actor)).rejects.toThrow('breaks the policy test "Ana reads"');
  await expect(removeGroupMembers(w.ctx, w.eve.actor, w.support.id, [w.ana.id])).rejects.toMatchObject(BROKEN);
  expect(await w.allows(["acme/ana", "report", "read"])).toBe(true);

  await disable(overridingTests(w.eve.actor));
  expect(await w.allows(["acme/ana", "report", "read"])).toBe(false);
  expect(await w.overrides()).toMatchObject([{ actorName: "acme/eve", objectName: "Ana reads" }]);
});

test("the API overrides with a header", async () => {
  const w = await world();
  await w.saveTest("Ana reads", ["acme/ana", "report", "read"]);
  const remove = (headers) => w.call(w.app, "/api/delete-permission", { owner: "acme", name: "read" }, { headers });
  expect(await remove({})).toMatchObject(BROKEN);
  expect((await remove({ "gatehouse-override-tests": "true" })).data).toBe("Affected");
  expect(await w.overrides()).toHaveLength(1);
});

test("a test that fails already stops nothing, and no test keeps an account open", async () => {
  const w = await world();
  await w.saveTest("Bo reads", ["acme/bo", "report", "read"]);
  await w.saveTest("Ana reads", ["acme/ana", "report", "read"]);
  await removeMembers(w.ctx, w.eve.actor, w.reader.id, [w.eve.id]);
  await updateUser(w.ctx, w.app.actor, w.ana.id, { disabled: true });
  await updateUser(w.ctx, w.app.actor, w.ana.id, { disabled: false });
  await deleteUser(w.ctx, w.app.actor, w.ana.id);
  expect(await w.allows(["acme/ana", "report", "read"])).toBe(false);
  expect(await w.overrides()).toEqual([]);
});

test("two changes at once cannot break a test between them", async () => {
  const w = await world();
  const second = await w.role("second", { userIds: [w.eve.id] });
  await w.permission("read-too", { roleIds: [second.id] });
  await w.saveTest("Eve reads", ["acme/eve", "report", "read"]);
  const leave = ({ id }) => removeMembers(w.ctx, w.eve.actor, id, [w.eve.id]);
  const outcomes = await Promise.allSettled([w.reader, second].map(leave));
  expect(outcomes.map(({ reason }) => reason?.code).sort()).toEqual([BROKEN.code, undefined]);
});

test("rules are previewed and guarded too", async () => {
  const w = await world();
  const model = await w.model("exact", EXACT);
  const { id } = await createRuleSet(w.ctx, system, { orgId: w.org.id, name: "docs", modelId: model.id });
  await addRule(w.ctx, system, id, { ptype: "p", values: ["editor", "doc", "write"] });
  const link = await addRule(w.ctx, system, id, { ptype: "g", values: ["eve", "editor"] });
  await w.saveTest("Eve writes", ["eve", "doc", "write"], { kind: "rule-set", name: "docs" });

  expect(await w.preview({ kind: "remove-rule", id, ruleId: link.id })).toMatchObject({
    lost: [{ user: "eve", resource: "doc", action: "write", ruleSet: "docs" }],
    complete: true,
    losesOwnAccess: true,
    brokenTests: [{ name: "Eve writes" }],
  });
  const text = modelText({ m: "r.sub == p.sub && r.obj == p.obj && r.act == p.act" });
  expect((await w.preview({ kind: "update-model", id: model.id, input: { text } })).counts.lost).toBe(1);
  await expect(removeRule(w.ctx, w.eve.actor, id, link.id)).rejects.toMatchObject(BROKEN);
});
