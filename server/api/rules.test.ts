import { Readable } from "node:stream";
import { newEnforcer, newModelFromString } from "casbin";
import { eq, sql } from "drizzle-orm";
import { afterAll, expect, test, vi } from "vitest";
import { models } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { policyService } from "@/lib/policies/service";
import { RuleAdapter } from "@/lib/rules/adapter";
import { setStaticRules } from "@/lib/rules/import-rules";
import { listRules } from "@/lib/rules/read-rules";
import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";
import { ruleQuery, RULES_LIMIT } from "@/lib/rules/schemas";
import { checkRoom } from "@/lib/rules/stored-rules";
import { addRule, removeRule, replaceRule, setRuleActive } from "@/lib/rules/write-rules";
import { openInstance } from "@/test/instance";
import { modelText, PATHS } from "@/test/policy";
import { addRuleSet } from "@/test/rules";

const instance = await openInstance();
afterAll(instance.close);
const { ctx } = instance;
const org = await instance.addOrg("acme");
const app = await instance.addApp(org, "shop", { apiAccess: "manage" });
const other = await instance.addNode();
await other.run(policyService());

const FIRST_WINS = modelText({ p: "sub, obj, act, eft", e: "priority(p.eft) || deny", m: "g(r.sub, p.sub)" });
const line = (text) => ({ ptype: text.split(" ")[0], values: text.split(" ").slice(1) });
const wire = (V0, V1 = "report", V2 = "read") => ({ Ptype: "p", V0, V1, V2 });
const revisionOf = (reply) => Number(reply.response.headers["gatehouse-revision"]);
let count = 0;

async function ruleSet(options?) {
  const set = await addRuleSet(ctx, org, `set${++count}`, options);
  const call = (route, body?, query = "", headers = {}) =>
    instance.call(app, `/api/${route}?id=acme/${set.name}${query}`, body, { headers });
  const enforce = (request, node = instance, query = "") =>
    node.call(app, `/api/enforce?enforcerId=acme/${set.name}${query}`, request);
  return {
    ...set,
    call,
    enforce,
    allows: async (subject, node?, query?) => (await enforce([subject, "report", "read"], node, query)).data[0],
    upload: (file, query = "", headers = {}) =>
      call("import-policies", file, query, { "content-type": "text/csv", ...headers }),
    exported: async () => (await call("export-policies")).response.body.slice(1),
    list: async (query = {}) => (await listRules(ctx, system, set.id, ruleQuery.parse(query))).rows,
  };
}

test("rules are added, filtered, replaced and removed in Casdoor's shapes", async () => {
  const set = await ruleSet({ csv: "g, ana, staff" });
  expect(await set.allows("ana")).toBe(false);
  const added = await set.call("add-policy", wire("staff"));
  expect(added.data).toBe("Affected");
  expect((await set.call("add-policy", wire("staff"))).data).toBe("Unaffected");
  const decided = await set.enforce(["ana", "report", "read"]);
  expect(decided).toMatchObject({ data: [true], data2: [`acme/${set.name}/`] });
  expect(revisionOf(decided)).toBe(revisionOf(added));
  const batch = [
    ["ana", "report", "read"],
    ["ben", "report", "read"],
  ];
  expect((await instance.call(app, `/api/batch-enforce?enforcerId=acme/${set.name}`, batch)).data).toEqual([
    [true, false],
  ]);

  const filtered = (fieldValues) => set.call("get-filtered-policies", [{ fieldIndex: 0, fieldValues }]);
  expect((await filtered(["staff", "x"])).data).toEqual([
    { Id: expect.any(Number), ...wire("staff"), V3: "", V4: "", V5: "" },
  ]);
  expect((await filtered(["ana"])).data).toBeNull();

  await set.call("update-policy", [wire("staff"), wire("ben")]);
  expect([await set.allows("ana"), await set.allows("ben")]).toEqual([false, true]);
  expect((await instance.events()).at(-1)).toMatchObject({
    event: "update-policy",
    before: { rule: ["p", "staff", "report", "read"] },
    after: { rule: ["p", "ben", "report", "read"] },
  });
  const removed = await set.call("remove-policy", wire("ben"));
  expect((await set.call("remove-policy", wire("ben"))).data).toBe("Unaffected");
  expect(await set.allows("ben")).toBe(false);
  const listed = await set.call("get-policies");
  expect(listed.data).toMatchObject([{ Ptype: "g", V0: "ana", V1: "staff" }]);
  expect(revisionOf(listed)).toBe(revisionOf(removed));
  expect(await set.call("add-policy", { ...wire("x"), V3: "more" })).toMatchObject({ http: 400, code: "rule.invalid" });
});

test("a request of the wrong length is refused, and the reply names the model's fields", async () => {
  const set = await ruleSet();
  const refusal = { http: 400, msg: expect.stringContaining("3 values (sub, obj, act), but this has 1") };
  expect(await set.enforce(["ana"])).toMatchObject(refusal);
  expect(await instance.call(app, `/api/batch-enforce?enforcerId=acme/${set.name}`, [["ana"]])).toMatchObject(refusal);
});

test("values are kept and compared as written, and half a character is refused", async () => {
  const [composed, decomposed] = ["zo\u00eb", "zoe\u0308"];
  const set = await ruleSet({ csv: `p,${decomposed},report,read\n` });
  expect([await set.allows(decomposed), await set.allows(composed)]).toEqual([true, false]);
  expect(await set.call("add-policy", wire("\ud83d"))).toMatchObject({ http: 400, code: "rule.invalid" });
  await set.call("add-policy", wire("🔑"));
  expect(await set.exported()).toBe(`p,${decomposed},report,read\np,🔑,report,read\n`);
});

test("commas and quotes survive import, export, import and a restart", async () => {
  const text = modelText({ p: "sub, obj, rule", m: "r.sub == p.sub && eval(p.rule)" });
  const [first, second] = [await ruleSet({ text }), await ruleSet({ text })];
  await first.upload('p, ana, "{a\\b},NULL", "regexMatch(r.act, ""(read|list)"")"');
  await second.upload(await first.exported());
  expect((await second.list())[0].values).toEqual(["ana", "{a\\b},NULL", 'regexMatch(r.act, "(read|list)")']);
  for (const node of [instance, await instance.addNode()]) {
    expect((await second.enforce(["ana", "x", "list"], node)).data).toEqual([true]);
    expect((await second.enforce(["ana", "x", "write"], node)).data).toEqual([false]);
  }
});

test("another node follows additions, removals, imports and a changed model", async () => {
  const set = await ruleSet({ csv: "p, staff, rep*, read" });
  const enforcer = () => other.ctx.policies.readRuleSet(org.id, set, 0, (held) => held.enforcer);
  expect(await set.allows("ana", other)).toBe(false);
  const loaded = await enforcer();
  await addRule(ctx, system, set.id, line("g ana staff"));
  await vi.waitFor(async () => expect(await set.allows("ana", other)).toBe(true));
  await removeRule(ctx, system, set.id, line("g ana staff"));
  await vi.waitFor(async () => expect(await set.allows("ana", other)).toBe(false));
  expect(await enforcer()).toBe(loaded);

  const imported = await set.upload(Array.from({ length: 4500 }, (_, i) => `g, u${i}, staff`).join("\n"));
  expect(await set.allows("u4499", other, `&minRevision=${revisionOf(imported)}`)).toBe(true);
  expect((await enforcer()).size).toBe(4501);

  await change(ctx, system, async (tx, record) => {
    const text = modelText({ m: "g(r.sub, p.sub) && r.obj == p.obj" });
    const [after] = await tx.update(models).set({ text }).where(eq(models.id, set.modelId)).returning();
    record("update-model", { object: after, after });
  });
  await vi.waitFor(async () => expect(await set.allows("u1", other)).toBe(false));
});

test("an import previews, is all or nothing, and replaces in the file's order", async () => {
  const csv = "p,ana,a,a,allow\np,ana,b,b,deny\np,ben,a,a,allow\n";
  const set = await ruleSet({ text: FIRST_WINS, csv });
  expect(await set.allows("ana")).toBe(true);
  const file = "p,cy,a,a,allow\np,ana,b,b,deny\np,ana,a,a,allow\n";
  expect((await set.upload(file + file, "&mode=replace&dryRun=true")).data).toEqual({
    ...{ added: 1, removed: 1, unchanged: 2, inactive: 0, reordered: true },
    sample: { added: [line("p cy a a allow")], removed: [line("p ben a a allow")] },
  });
  expect(await set.upload(`${file}p,short`, "&mode=replace")).toMatchObject({
    http: 400,
    msg: expect.stringMatching(/^Line 4: /),
  });
  expect(await set.upload("", "&mode=replace")).toMatchObject({ http: 400, code: "rule.empty_file" });
  expect(await set.upload(file, "&dry_run=true")).toMatchObject({ http: 400, msg: expect.stringContaining("dry_run") });
  expect(await set.exported()).toBe(csv);
  await set.upload(file, "&mode=replace");
  expect(await set.exported()).toBe(file);
  expect(await set.allows("ana")).toBe(false);
  expect((await instance.events()).at(-1)).toMatchObject({ event: "import-policies", after: { added: 1, removed: 1 } });
});

test("a switch and a description keep a rule's place, and a replacement goes last", async () => {
  const set = await ruleSet({ text: FIRST_WINS, csv: "p,ana,a,a,deny\np,ana,a,a,allow" });
  const [deny] = await set.list();
  expect(await set.allows("ana")).toBe(false);
  await setRuleActive(ctx, system, set.id, deny.id, false);
  expect(await set.allows("ana")).toBe(true);
  expect((await set.upload(await set.exported(), "&mode=replace")).data.removed).toBe(0);
  expect(await set.list({ active: "false", columns: ["AN", "", "", "de"] })).toMatchObject([{ id: deny.id }]);
  await setRuleActive(ctx, system, set.id, deny.id, true);
  await replaceRule(ctx, system, set.id, deny.id, { ...line("p ana a a deny"), description: "100% sure" });
  expect(await set.allows("ana")).toBe(false);
  expect(await set.list({ q: "%" })).toMatchObject([{ id: deny.id }]);
  await replaceRule(ctx, system, set.id, deny.id, line("p ana b b deny"));
  expect(await set.allows("ana")).toBe(true);
});

test("static rules follow their list and nothing else", async () => {
  const set = await ruleSet({ csv: "g,ana,staff\ng,ben,staff" });
  const load = (...lines) => change(ctx, system, (tx, record) => setStaticRules(tx, record, set.id, lines.map(line)));
  await load("p staff report read", "g ben staff");
  expect((await set.call("remove-policy", wire("staff"))).code).toBe("rule.static");
  expect(await load("p staff report read", "g ben staff")).toMatchObject({ added: 0, removed: 0, reordered: false });
  await set.upload("g,cy,staff", "&mode=replace");
  await load("p staff report read");
  expect(await set.exported()).toBe("p,staff,report,read\ng,cy,staff\n");
});

test("a write waits for a change to the model, and is checked against the new one", async () => {
  const set = await ruleSet();
  let write;
  await ctx.db.transaction(async (tx) => {
    await tx.update(models).set({ text: FIRST_WINS }).where(eq(models.id, set.modelId));
    write = addRule(ctx, system, set.id, line("p ana report read")).catch((error) => error);
    const waiting = sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
    await vi.waitFor(async () => expect((await ctx.db.execute(waiting)).rowCount).toBe(1));
  });
  expect((await write).code).toBe("rule.invalid");
});

test("an import may pass 1 MB, but not its own limits", async () => {
  const set = await ruleSet();
  const comments = `#${"x".repeat(100_000)}\n`.repeat(11);
  expect((await set.upload(Readable.from([comments, "g,a,b"]))).data.added).toBe(1);
  const declared = { "content-length": String(UPLOAD_BYTES_LIMIT + 1) };
  expect(await set.upload("g,a,c", "", declared)).toMatchObject({ http: 413, code: "rule.file_too_large" });
  await checkRoom(ctx.db, set.id, RULES_LIMIT - 1);
  await expect(checkRoom(ctx.db, set.id, RULES_LIMIT)).rejects.toMatchObject({ code: "rule.too_many" });
});

test("a stock enforcer loads a set whole, filtered and incrementally", async () => {
  const set = await ruleSet({ csv: "p,staff,report,read\np,ben,report,read\ng,ana,staff" });
  const stock = await newEnforcer(newModelFromString(PATHS), new RuleAdapter(ctx.db, set.id));
  const answers = () => ["ana", "ben"].map((subject) => stock.enforceSync(subject, "report", "read"));
  expect(answers()).toEqual([true, true]);
  await stock.loadFilteredPolicy([{ ptype: "p", oneOf: ["ben"] }]);
  expect([answers(), stock.isFiltered()]).toEqual([[false, true], true]);
  await stock.loadIncrementalFilteredPolicy([{ ptype: "p" }, { ptype: "g", column: 1, oneOf: ["staff"] }]);
  expect(answers()).toEqual([true, true]);
  expect(await stock.getPolicy()).toHaveLength(2);
  await expect(stock.addPolicy("cy", "report", "read")).rejects.toThrow("only reads");
});
