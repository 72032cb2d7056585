import { expect, test } from "vitest";
import { policyTests } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { PATHS, policyWorld } from "@/test/policy";
import { addRuleSet } from "@/test/rules";
import { runTests } from "./run-tests";
import { MOST_TESTS } from "./schemas";
import { testFiles } from "./test-files";
import { createTest, deleteTest, expectAnswer } from "./write-tests";

const READ = ["acme/ana", "report", "read"];

const draft = (w, name, fields = {}) => ({
  orgId: w.org.id,
  name,
  selector: { kind: "all" },
  request: READ,
  expected: true,
  ...fields,
});
const save = (w, name, fields = {}) => createTest(w.ctx, system, draft(w, name, fields));
const results = (w) => runTests(w.ctx, system, w.org.id);

test("a test passes when enforce gives its answer, and fails when it gives none", async () => {
  const w = await policyWorld();
  const ana = await w.user("ana");
  await save(w, "a: reads");
  await save(w, "b: gone", { selector: { kind: "permission", name: "gone" }, expected: false });
  await save(w, "c: odd", { request: ["nul\0", "lone\ud800", "read"], expected: false });
  expect(await results(w)).toMatchObject([
    { passes: false },
    { passes: false, problem: expect.stringContaining("no such permission") },
    { passes: true },
  ]);
  await w.permission("reading", { userIds: [ana.id] });
  expect((await results(w))[0].passes).toBe(true);
});

test("saving, changing and deleting a test are audited", async () => {
  const w = await policyWorld();
  const { id } = await save(w, "reads");
  await expect(save(w, "reads")).rejects.toMatchObject({ code: "policy_test.name_taken" });
  await expectAnswer(w.ctx, system, id, false);
  await expectAnswer(w.ctx, system, id, false);
  await deleteTest(w.ctx, system, id);
  await expect(deleteTest(w.ctx, system, id)).rejects.toMatchObject({ code: "policy_test.not_found" });
  expect((await w.events()).filter(({ objectId }) => objectId === id)).toMatchObject([
    { event: "add-policy-test" },
    { event: "update-policy-test", before: { expected: "allow" }, after: { expected: "deny" } },
    { event: "delete-policy-test" },
  ]);
});

test("an organization keeps a bounded number", async () => {
  const w = await policyWorld();
  await w.ctx.db.insert(policyTests).values(Array.from({ length: MOST_TESTS }, (_, n) => draft(w, `test ${n}`)));
  await expect(save(w, "one more")).rejects.toMatchObject({ code: "policy_test.too_many" });
});

test("a rule set's exported tests get the same results from its exported files", async () => {
  const w = await policyWorld();
  await addRuleSet(w.ctx, w.org, "wiki", { csv: "p, editor, /wiki/*, read\ng, ana, editor" });
  const selector = { kind: "rule-set", name: "wiki" };
  await save(w, "ana", { selector, request: ["ana", "/wiki/home", "read"] });
  await save(w, "ben", { selector, request: ["ben", "/wiki/home", "read"] });
  await save(w, "of permissions");

  const file = (text) => ({ name: "file", open: () => text });
  const download = async (url) => file((await w.api.inject({ url, headers: w.app.headers })).body);
  const outcomes = await testFiles(file(PATHS), await download("/api/export-policies?id=acme/wiki"), [
    await download("/api/export-policy-tests?enforcerId=acme/wiki"),
  ]);
  expect(outcomes).toMatchObject([
    { name: "ana", expected: true, allow: true },
    { name: "ben", expected: true, allow: false },
  ]);
  expect((await results(w)).slice(0, 2)).toMatchObject([{ passes: true }, { passes: false }]);
});
