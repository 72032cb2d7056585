import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { applicationRoles, policyFacts, roles, rules } from "@/db/schema";
import { overridingTests, system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { addGroupMembers } from "@/lib/groups/members";
import { deleteGroup } from "@/lib/groups/write-groups";
import { listQuery } from "@/lib/lists/schemas";
import { updateModel } from "@/lib/models/write-models";
import { deleteOrganization } from "@/lib/organizations/write-organizations";
import { updatePermission } from "@/lib/permissions/write-permissions";
import { readHeads } from "@/lib/policies/read-revisions";
import { createTest } from "@/lib/policy-tests/write-tests";
import { deleteRole, updateRole } from "@/lib/roles/write-roles";
import { createAdapter, deleteAdapter } from "@/lib/rule-sets/adapters";
import { updateRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { importRules } from "@/lib/rules/import-rules";
import { PolicyFolder } from "@/lib/static-policies/policy-folder";
import { deleteUser, updateUser } from "@/lib/users/write-users";
import { PATHS, policyWorld } from "@/test/policy";
import { addRuleSet } from "@/test/rules";
import { makeTempFolder } from "@/test/temp-folder";
import { previewRestore } from "./preview-restore";
import { getRevision, listRevisions, planRestore } from "./read-history";
import { restoreRevision } from "./restore-revision";

/** Ana and Bo are editors, who may read the report. */
async function world() {
  const w = await policyWorld();
  const [ana, bo] = [await w.user("ana"), await w.user("bo")];
  const editor = await w.role("editor", { userIds: [ana.id, bo.id] });
  const reports = await w.permission("reports", { roleIds: [editor.id] });
  const head = async () => (await readHeads(w.ctx.db, "id", [w.org.id]))[0].revision;
  return {
    ...{ ...w, ana, bo, editor, reports, head, start: await head() },
    reads: (name) => w.allows([`acme/${name}`, "report", "read"]),
    rollBack: (revision, more = "", who = w.app) =>
      w.call(who, `/api/rollback-policy?owner=acme&revision=${revision}${more}`, undefined, { method: "POST" }),
    latest: async () => getRevision(w.ctx, system, w.org.id, await head()),
  };
}

test("the timeline tells who changed what, newest first", async () => {
  const w = await world();
  await updateRole(w.ctx, w.app.actor, w.editor.id, { name: "author", userIds: [w.bo.id] });
  await updatePermission(w.ctx, system, w.reports.id, { actions: ["read", "write"] });
  await updateUser(w.ctx, system, w.bo.id, { disabled: true });

  const list = (query) => listRevisions(w.ctx, system, w.org.id, listQuery.parse(query));
  const { rows } = await list({});
  expect(rows.map(({ summary }) => summary)).toEqual([
    "disabled the user bo",
    "changed the permission reports",
    "changed the role author",
    "added the permission reports",
    "added the role editor",
  ]);
  expect(rows[1].difference.objects).toMatchObject([{ fields: [{ label: "Actions", removed: [], added: ["write"] }] }]);
  expect(rows[2].authorName).toBe(w.app.actor.name);
  expect(rows[2].difference.objects[0].fields).toMatchObject([
    { label: "Name", removed: ["editor"], added: ["author"] },
    { label: "Members", removed: ["ana"], added: [] },
  ]);
  expect((await list({ q: "role" })).total).toBe(2);
});

test("a model's difference is its changed lines, and a long one says how much it leaves out", async () => {
  const w = await world();
  const set = await addRuleSet(w.ctx, w.org, "wiki");
  await updateModel(w.ctx, system, set.modelId, { text: PATHS.replace("keyMatch", "keyMatch2") });
  expect((await w.latest()).difference.objects[0].fields).toMatchObject([
    { removed: [expect.stringContaining("keyMatch(")], added: [expect.stringContaining("keyMatch2(")] },
  ]);

  await importRules(w.ctx, system, set.id, Array.from({ length: 600 }, (_, n) => `p, u${n}, doc, read`).join("\n"));
  const { objects, unlisted } = (await w.latest()).difference;
  expect([objects[0].name, objects[0].fields[0].added[0], unlisted]).toEqual(["wiki", "p, u0, doc, read", 100]);
});

test("a restore is a new revision, with events, that another node follows and that can be undone", async () => {
  const w = await world();
  const other = await w.addNode();
  await deleteRole(w.ctx, system, w.editor.id);
  expect(await w.allows(["acme/ana", "report", "read"], undefined, other)).toBe(false);
  const earlier = (await w.events()).length;

  const { data, response } = await w.rollBack(w.start);
  expect(data).toEqual({ revision: w.start + 2 });
  expect(response.headers["gatehouse-revision"]).toBe(String(w.start + 2));
  expect(await w.allows(["acme/ana", "report", "read"], undefined, other)).toBe(true);
  expect((await w.latest()).summary).toBe(`restored revision ${w.start}`);
  expect((await w.events()).slice(earlier)).toMatchObject([
    { event: "add-role", after: { name: "editor", addedMembers: expect.arrayContaining(["ana", "bo"]) } },
    { event: "update-permission", after: { addedRoles: ["editor"] } },
    { event: "rollback-policy", after: { revision: w.start } },
  ]);

  expect((await w.rollBack(w.start)).data).toEqual({ revision: w.start + 2 });
  await w.rollBack(w.start + 1);
  expect(await w.reads("ana")).toBe(false);
});

test("a preview of a restore tells who gains and loses, and writes nothing", async () => {
  const w = await world();
  const set = await addRuleSet(w.ctx, w.org, "wiki", { csv: "p, di, page, read" });
  const revision = await w.head();
  await updateRole(w.ctx, system, w.editor.id, { userIds: [w.bo.id, (await w.user("cy")).id] });
  await importRules(w.ctx, system, set.id, "p, ed, page, read");

  const { gained, lost } = await previewRestore(w.ctx, system, { orgId: w.org.id, revision });
  expect(gained).toMatchObject([{ user: "acme/ana", resource: "report", action: "read" }]);
  expect(lost).toMatchObject([{ user: "acme/cy" }, { user: "ed", ruleSet: "wiki" }]);
  expect([await w.head(), await w.reads("ana")]).toEqual([revision + 2, false]);
});

test("a restore that breaks a saved test needs an override", async () => {
  const w = await world();
  const request = ["acme/ana", "report", "read"];
  await createTest(w.ctx, system, { orgId: w.org.id, name: "ana", selector: { kind: "all" }, request, expected: true });
  expect((await w.rollBack(w.start - 1)).code).toBe("policy_test.broken");

  await restoreRevision(w.ctx, overridingTests(w.app.actor), { orgId: w.org.id, revision: w.start - 1 });
  expect([await w.reads("ana"), (await w.latest()).summary]).toEqual([false, `restored revision ${w.start - 1}`]);
});

test("an application that lets in a role which a restore deletes is named first, and audited", async () => {
  const w = await world();
  const late = await w.role("late");
  const links = [late, w.editor].map(({ id }) => ({ applicationId: w.app.id, roleId: id }));
  await w.ctx.db.insert(applicationRoles).values(links);
  const loss = { removedGroups: [], removedRoles: ["late"] };
  expect((await planRestore(w.ctx, system, w.org.id, await w.head())).applications).toEqual([]);
  expect((await planRestore(w.ctx, system, w.org.id, w.start)).applications).toMatchObject([{ id: w.app.id, ...loss }]);

  await w.rollBack(w.start);
  expect((await w.events()).filter(({ event }) => event === "update-application")).toMatchObject([
    { after: { removedRoles: ["late"] } },
  ]);
});

test("a deleted user is not brought back, a namesake gets nothing, and a disabled user stays so", async () => {
  const w = await world();
  await deleteUser(w.ctx, system, w.ana.id);
  await w.user("ana");
  await updateUser(w.ctx, system, w.bo.id, { disabled: true });
  await deleteRole(w.ctx, system, w.editor.id);
  expect((await planRestore(w.ctx, system, w.org.id, w.start)).deletedUsers).toBe(1);

  expect((await w.rollBack(w.start)).status).toBe("ok");
  expect([await w.reads("ana"), await w.reads("bo")]).toEqual([false, false]);
  await updateUser(w.ctx, system, w.bo.id, { disabled: false });
  expect(await w.reads("bo")).toBe(true);
});

test("a restored group has the members it had then, not those it was deleted with", async () => {
  const w = await world();
  const [cy, di] = [await w.user("cy"), await w.user("di")];
  const group = await w.group("support", { userIds: [cy.id] });
  await updateRole(w.ctx, system, w.editor.id, { groupIds: [group.id] });
  const revision = await w.head();
  await addGroupMembers(w.ctx, system, group.id, [di.id]);
  expect(await w.reads("di")).toBe(true);
  await deleteGroup(w.ctx, system, group.id);

  await w.rollBack(revision);
  expect([await w.reads("cy"), await w.reads("di")]).toEqual([true, false]);
});

test("traded names are traded back, and a form opened before the restore is stale", async () => {
  const w = await world();
  const viewer = await w.role("viewer");
  const revision = await w.head();
  await updateRole(w.ctx, system, viewer.id, { name: "spare" });
  await updateRole(w.ctx, system, w.editor.id, { name: "viewer" });
  await updateRole(w.ctx, system, viewer.id, { name: "editor" });

  await w.rollBack(revision);
  const stored = await w.ctx.db.select().from(roles).orderBy(roles.name);
  expect(stored.map(({ id }) => id)).toEqual([w.editor.id, viewer.id]);
  const stale = updateRole(w.ctx, system, w.editor.id, { name: "viewer2", version: 2 });
  await expect(stale).rejects.toMatchObject({ code: "record.changed" });
});

test("a deleted adapter returns to its rule set", async () => {
  const w = await world();
  const set = await addRuleSet(w.ctx, w.org, "wiki");
  const adapter = await createAdapter(w.ctx, system, { orgId: w.org.id, name: "store" });
  await updateRuleSet(w.ctx, system, set.id, { adapterId: adapter.id });
  const revision = await w.head();
  await updateRuleSet(w.ctx, system, set.id, { adapterId: null });
  await deleteAdapter(w.ctx, system, adapter.id);

  await w.rollBack(revision);
  expect((await w.enforce(["ana", "doc", "read"], "enforcerId=acme/wiki")).data2).toEqual(["acme/wiki/acme/store"]);
});

test("what comes from files stays as the files have it", async () => {
  const w = await world();
  const temp = await makeTempFolder();
  onTestFinished(temp.remove);
  writeFileSync(path.join(temp.path, "wiki.conf"), PATHS);
  writeFileSync(path.join(temp.path, "wiki.csv"), "p, ana, doc, read");
  await new PolicyFolder(w.ctx, temp.path).check();
  await w.role("made-later", { orgId: w.builtIn.id });

  await restoreRevision(w.ctx, system, { orgId: w.builtIn.id, revision: 0 });
  expect(await w.ctx.db.select().from(roles)).toMatchObject([{ name: "editor" }]);
  expect(await w.ctx.db.select().from(rules)).toMatchObject([{ static: true }]);
});

test("a restore is refused when the policy has moved on since its preview, or while it runs", async () => {
  const w = await world();
  await deleteRole(w.ctx, system, w.editor.id);
  expect((await w.rollBack(w.start, `&head=${w.start}`)).code).toBe("revision.overtaken");

  const overtaken = change(w.ctx, system, async (db, enclosingChange) => {
    await restoreRevision({ ...w.ctx, db, enclosingChange }, system, { orgId: w.org.id, revision: w.start });
    await w.role("meanwhile");
  });
  await expect(overtaken).rejects.toMatchObject({ code: "revision.overtaken" });
  expect(await w.reads("ana")).toBe(false);
});

test("a bad number is refused, and so is whoever may not edit the policy", async () => {
  const w = await world();
  for (const revision of ["", "-1", "1.5", "x", "9".repeat(30)]) expect((await w.rollBack(revision)).http).toBe(400);
  expect((await w.rollBack(w.start + 1)).code).toBe("revision.not_found");

  const auditor = await w.addUser(w.org, "audrey", { roles: ["auditor"] });
  expect((await getRevision(w.ctx, auditor.actor, w.org.id, 1)).revision).toBe(1);
  const refused = restoreRevision(w.ctx, auditor.actor, { orgId: w.org.id, revision: 1 });
  await expect(refused).rejects.toMatchObject({ code: "access.denied" });
  expect((await w.rollBack(1, "", await w.addApp(w.org, "asker", { apiAccess: "decide" }))).http).toBe(403);
  expect(await w.head()).toBe(w.start);
});

test("an organization's history goes with it", async () => {
  const w = await world();
  await deleteOrganization(w.ctx, system, w.org.id);
  expect(await w.ctx.db.select().from(policyFacts)).toEqual([]);
});
