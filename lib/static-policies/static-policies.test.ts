import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { models, rules, ruleSets } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { addRule, removeRule } from "@/lib/rules/write-rules";
import { modelText, PATHS, policyWorld } from "@/test/policy";
import { makeTempFolder } from "@/test/temp-folder";
import { PolicyFolder } from "./policy-folder";
import { staticPolicies } from "./service";

async function world(files) {
  const w = await policyWorld();
  const temp = await makeTempFolder();
  onTestFinished(temp.remove);
  const at = (file) => path.join(temp.path, file);
  const write = (file, text) => {
    mkdirSync(path.dirname(at(file)), { recursive: true });
    writeFileSync(at(file), text);
  };
  for (const [file, text] of Object.entries(files)) write(file, text);
  const folder = new PolicyFolder(w.ctx, temp.path);
  const asker = await w.addApp(w.org, "asker", { apiAccess: "manage" });
  return {
    ...w,
    at,
    write,
    folder,
    settle: () => folder.check().then(() => folder.check()),
    restart: (ctx = w.ctx) => new PolicyFolder(ctx, temp.path).check(),
    ask: (subject) => w.call(asker, "/api/enforce?enforcerId=acme/wiki", [subject, "pages/home", "read"]),
    sets: () => w.ctx.db.select().from(ruleSets),
    subjects: async () => (await w.ctx.db.select().from(rules).orderBy(rules.id)).map(({ values }) => values[0]),
  };
}

const WIKI = { "acme/wiki.conf": PATHS, "acme/wiki.csv": "p, ana, pages/*, read" };

test("two nodes load the files once, and a restart writes nothing", async () => {
  const w = await world({ ...WIKI, "top.conf": PATHS });
  const before = (await w.events()).length;
  await Promise.all([w.folder.check(), w.restart((await w.addNode()).ctx)]);
  await w.restart();
  expect(w.logged.join()).not.toMatch(/problem|could not/);
  expect(
    (await w.events())
      .slice(before)
      .map(({ event, objectName }) => `${event} ${objectName}`)
      .sort(),
  ).toEqual(["add-enforcer top", "add-enforcer wiki", "add-model top", "add-model wiki", "import-policies wiki"]);
  expect((await w.sets()).find(({ name }) => name === "top")).toMatchObject({ orgId: w.builtIn.id, static: true });
});

test("a broken file keeps the last good version, through a restart, until it is mended", async () => {
  const w = await world(WIKI);
  await w.folder.check();
  w.write("acme/wiki.conf", modelText({ m: "r.sub == p.sub" }));
  w.write("acme/wiki.csv", "p, ben, pages, read\np, cy");
  await w.settle();
  await w.restart();
  const problem = expect.stringMatching(/acme\/wiki.csv.*line 2/i);
  expect([w.folder.problems, await w.sets()]).toMatchObject([[problem], [{ fileProblem: problem }]]);
  expect(w.logged).toContainEqual(problem);
  expect([await w.subjects(), await w.ctx.db.select().from(models)]).toMatchObject([["ana"], [{ text: PATHS }]]);

  w.write("acme/.draft", Buffer.from("\uFEFFp;zoë;pages;read\r\n", "utf16le"));
  renameSync(w.at("acme/.draft"), w.at("acme/wiki.csv"));
  await w.folder.check();
  expect(await w.subjects()).toEqual(["ana"]);
  await w.folder.check();
  expect([w.folder.problems, await w.sets(), await w.subjects()]).toMatchObject([[], [{ fileProblem: "" }], ["zoë"]]);
});

test("a removed file takes its rules, and leaves those of admins", async () => {
  const w = await world(WIKI);
  await w.folder.check();
  const [{ id }] = await w.sets();
  const own = await addRule(w.ctx, system, id, { ptype: "p", values: ["own", "pages", "read"] });
  w.write("acme/wiki.conf", modelText({ r: "sub, obj", m: "r.sub == p.sub" }));
  w.write("acme/wiki.csv", "p, ana, pages");
  await w.settle();
  expect(w.folder.problems).toEqual([expect.stringContaining('would break the rule "p, own')]);

  rmSync(w.at("acme"), { recursive: true });
  await w.settle();
  expect([await w.subjects(), w.folder.problems]).toEqual([["own"], [expect.stringContaining("is gone")]]);
  await removeRule(w.ctx, system, id, own.id);
  await w.restart();
  expect([await w.sets(), await w.ctx.db.select().from(models)]).toEqual([[], []]);
});

test("decisions follow the files, until the rule set goes with them", async () => {
  const w = await world(WIKI);
  const answers = async () => [...(await w.ask("ana")).data, ...(await w.ask("ben")).data];
  await w.folder.check();
  expect(await answers()).toEqual([true, false]);
  w.write("acme/wiki.csv", "p, staff, pages/*, read\ng, ben, staff");
  await w.settle();
  expect(await answers()).toEqual([false, true]);
  rmSync(w.at("acme/wiki.csv"));
  await w.settle();
  expect([await answers(), w.folder.problems]).toEqual([[false, false], []]);
  rmSync(w.at("acme/wiki.conf"));
  await w.settle();
  expect((await w.ask("ben")).code).toBe("rule_set.not_found");
});

const withEffect = (e) => modelText({ p: "sub, eft", e, m: 'r.sub == p.sub || p.sub == "all"' });
const BLOCKLIST = withEffect("!some(where (p.eft == deny))");

test.each([
  ["deny-override", BLOCKLIST, "p, ana, deny", ["all", "allow"]],
  ["priority", withEffect("priority(p.eft) || deny"), "p, ana, deny", ["all", "allow"]],
  ["a bare regexMatch", modelText({ p: "sub", m: "regexMatch(r.sub, p.sub)" }), "p, ^ben$", undefined],
])("under %s, an empty or missing file lets nobody new in", async (_, conf, csv, added) => {
  const w = await world({ "acme/wiki.conf": conf, "acme/wiki.csv": csv });
  await w.folder.check();
  if (added) await addRule(w.ctx, system, (await w.sets())[0].id, { ptype: "p", values: added });

  for (const lose of [() => w.write("acme/wiki.csv", "\uFEFF\r\n"), () => rmSync(w.at("acme/wiki.csv"))]) {
    lose();
    await w.settle();
    expect([(await w.ask("ana")).data, (await w.ask("ben")).data]).toEqual([[false], [true]]);
    expect(await w.sets()).toMatchObject([{ fileProblem: expect.stringContaining("missing or empty") }]);
  }
  rmSync(w.at("acme/wiki.conf"));
  await w.settle();
  expect((await w.ask("ana")).data).toEqual(added ? [false] : null);

  w.write("acme/wiki.conf", conf);
  w.write("acme/wiki.csv", "# Open to all");
  await w.settle();
  expect([(await w.ask("ana")).data, w.folder.problems]).toEqual([[true], []]);
});

test("a list of denies is not served before its rules arrive", async () => {
  const w = await world({ "acme/wiki.conf": BLOCKLIST });
  await w.folder.check();
  expect([await w.sets(), w.folder.problems]).toEqual([[], [expect.stringContaining("missing or empty")]]);
});

test("a taken name, a missing organization and a missing folder are problems that change nothing", async () => {
  const w = await world({ ...WIKI, "later/docs.conf": PATHS, "stray.csv": "" });
  const ordinary = await w.model("wiki", modelText({ m: "r.sub == p.sub" }));
  await w.folder.check();
  expect(w.folder.problems.join()).toMatch(/exists already.*no organization named later.*has no model/);
  expect([await w.ctx.db.select().from(models), await w.sets()]).toEqual([[ordinary], []]);

  await w.addOrg("later");
  w.advance(30_000);
  await w.folder.check();
  const unmounted = new PolicyFolder(w.ctx, w.at("unmounted"));
  await unmounted.check();
  expect([unmounted.problems, await w.sets()]).toMatchObject([[expect.stringContaining("ENOENT")], [{ name: "docs" }]]);
});

test("the service loads before it has started, and follows a Kubernetes link swap", async () => {
  const w = await world({
    "..1/a.conf": PATHS,
    "..1/a.csv": "p, one, x, y",
    "..2/a.conf": PATHS,
    "..2/a.csv": "p, two, x, y",
  });
  symlinkSync("..1", w.at("..data"));
  for (const file of ["a.conf", "a.csv"]) symlinkSync(`..data/${file}`, w.at(file));
  w.ctx.config.policyDir = w.at("");
  const running = await w.run(staticPolicies({ pollMs: 20 }));
  expect([await w.subjects(), running.health().ok]).toEqual([["one"], true]);

  symlinkSync("..2", w.at("..next"));
  renameSync(w.at("..next"), w.at("..data"));
  await expect.poll(w.subjects, { timeout: 10_000 }).toEqual(["two"]);
  w.write("..2/a.conf", "nonsense");
  await expect
    .poll(running.health, { timeout: 10_000 })
    .toEqual({ ok: false, detail: expect.stringContaining("a.conf, line 1") });
});
