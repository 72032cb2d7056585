import { expect, test } from "vitest";
import { models, rules, ruleSets } from "@/db/schema";
import { modelText, PATHS, policyWorld } from "@/test/policy";

const EXACT = modelText({ m: "r.sub == p.sub && r.obj == p.obj && r.act == p.act" });
const REGEX = modelText({ m: "r.sub == p.sub && regexMatch(r.obj, p.obj)" });
const SHORT = modelText({ r: "sub, obj", m: "r.sub == p.sub && r.obj == p.obj" });

/** The model `paths`, the adapter `store`, and the enforcer `shop` on both with one rule. */
async function world() {
  const w = await policyWorld();
  const call = (route, body?) => w.call(w.app, `/api/${route}`, body);
  const api = {
    add: (noun, body) => call(`add-${noun}`, { owner: "acme", ...body }),
    get: async (noun, name) => (await call(`get-${noun}?id=acme/${name}`)).data,
    list: async (noun) => (await call(`get-${noun}s?owner=acme`)).data,
    update: (noun, name, body) => call(`update-${noun}?id=acme/${name}`, body),
    remove: (noun, name) => call(`delete-${noun}`, { owner: "acme", name }),
    ask: (path) => w.enforce(["ana", path, "read"], "enforcerId=acme/shop"),
  };
  await api.add("model", { name: "paths", description: "Told", modelText: PATHS });
  await api.add("adapter", { name: "store", table: "rules", password: "hunter2" });
  await api.add("enforcer", { name: "shop", displayName: "Shown", model: "acme/paths", adapter: "acme/store" });
  await call("add-policy?id=acme/shop", { Ptype: "p", V0: "ana", V1: "*", V2: "read" });
  return { ...w, ...api };
}

test("each kind reads as it was written, and sent back is Unaffected", async () => {
  const w = await world();
  const written = {
    model: { name: "paths", description: "Told", modelText: PATHS },
    adapter: { name: "store", useSameDb: true },
    enforcer: { name: "shop", displayName: "Shown", model: "acme/paths", adapter: "acme/store" },
  };
  for (const [noun, fields] of Object.entries(written)) {
    const read = await w.get(noun, fields.name);
    expect(read).toMatchObject({ owner: "acme", ...fields });
    expect(await w.list(noun)).toEqual([read]);
    expect((await w.update(noun, fields.name, read)).data).toBe("Unaffected");
    expect((await w.add(noun, { ...read, adapter: "" })).code).toMatch(/name_taken$/);
    expect(await w.get(noun, "missing")).toBeNull();
    expect((await w.remove(noun, "missing")).data).toBe("Unaffected");
  }
  expect(JSON.stringify([await w.list("adapter"), await w.events()])).not.toContain("hunter2");
});

test("decisions follow a new text, another model and new names", async () => {
  const w = await world();
  expect(await w.ask("/cart")).toMatchObject({ data: [true], data2: ["acme/paths/acme/store"] });

  const { response } = await w.update("model", "paths", { name: "exact", modelText: EXACT });
  await w.update("adapter", "store", { name: "shelf" });
  expect(Number(response.headers["gatehouse-revision"])).toBeGreaterThan(0);
  expect(await w.ask("/cart")).toMatchObject({ data: [false], data2: ["acme/exact/acme/shelf"] });

  await w.add("model", { name: "again", modelText: PATHS });
  await w.update("enforcer", "shop", { model: "again", adapter: "" });
  expect((await w.ask("/cart")).data).toEqual([true]);
  expect(await w.get("enforcer", "shop")).toMatchObject({ model: "acme/again", adapter: "" });
});

test("a broken model is refused with its line", async () => {
  const w = await world();
  const broken = { name: "other", modelText: PATHS.replace("r.act == p.act", "r.verb == p.act") };
  for (const reply of [await w.add("model", broken), await w.update("model", "paths", broken)]) {
    expect(reply).toMatchObject({ code: "model.invalid", msg: expect.stringMatching(/^Line 10: .*verb/) });
  }
  expect((await w.add("model", { name: "empty" })).code).toBe("model.invalid");
  expect((await w.add("model", { name: "nul", modelText: `${PATHS} # \0` })).code).toBe("input.invalid");
  expect(await w.list("model")).toMatchObject([{ name: "paths", modelText: PATHS }]);
});

test("a model that would break a rule, even one that is off, is refused with the rule", async () => {
  const w = await world();
  await w.ctx.db.update(rules).set({ active: false });
  const refusal = { code: "model.breaks_rules", msg: expect.stringContaining('the rule "p, ana, *, read" in shop') };
  for (const [name, text] of Object.entries({ short: SHORT, regex: REGEX })) {
    expect(await w.update("model", "paths", { modelText: text })).toMatchObject(refusal);
    await w.add("model", { name, modelText: text });
    expect(await w.update("enforcer", "shop", { model: name })).toMatchObject(refusal);
  }
  expect((await w.get("model", "paths")).modelText).toBe(PATHS);
  expect((await w.get("enforcer", "shop")).model).toBe("acme/paths");
});

test("a model that would break a permission is refused with the permission", async () => {
  const w = await world();
  await w.add("model", { name: "own", modelText: PATHS });
  await w.add("permission", { name: "all", model: "acme/own", resources: ["ok", "*"], actions: ["read"] });
  expect(await w.update("model", "own", { modelText: REGEX })).toMatchObject({
    code: "model.breaks_rules",
    msg: expect.stringContaining("the permission all"),
  });
  expect((await w.update("model", "own", { modelText: EXACT })).data).toBe("Affected");
});

test("a permission that its model cannot take is refused with the reason", async () => {
  const w = await world();
  await w.add("model", { name: "regex", modelText: REGEX });
  const fields = { name: "all", resources: ["*"], actions: ["read"] };
  expect((await w.add("permission", { ...fields, model: "regex" })).code).toBe("permission.misfit");
  expect((await w.add("permission", { ...fields, model: "paths" })).data).toBe("Affected");
  expect((await w.update("permission", "all", { model: "regex" })).code).toBe("permission.misfit");
  expect((await w.update("permission", "all", { domains: ["eu"] })).msg).toContain("no dom column");
  expect(await w.get("permission", "all")).toMatchObject({ model: "acme/paths", domains: [] });
});

test("what is in use stays until its users go", async () => {
  const w = await world();
  await w.add("permission", { name: "all", model: "acme/paths" });
  expect((await w.remove("model", "paths")).msg).toContain("the rule set shop and the permission all");
  expect((await w.remove("adapter", "store")).code).toBe("adapter.in_use");

  for (const [noun, name] of Object.entries({
    enforcer: "shop",
    permission: "all",
    adapter: "store",
    model: "paths",
  })) {
    expect((await w.remove(noun, name)).data).toBe("Affected");
  }
  expect(await w.ctx.db.$count(rules)).toBe(0);
  expect((await w.ask("/cart")).status).toBe("error");
});

test("an enforcer needs a model of its own organization, and an adapter of its own", async () => {
  const w = await world();
  await w.ctx.db.insert(models).values({ orgId: w.builtIn.id, name: "paths", text: PATHS });
  const add = async (fields) => (await w.add("enforcer", { name: "new", ...fields })).code;
  expect(await add({})).toBe("input.invalid");
  expect(await add({ model: "built-in/paths" })).toBe("reference.unknown");
  expect(await add({ model: "paths", adapter: "missing" })).toBe("reference.unknown");
  expect(await add({ model: "paths", adapter: "store" })).toBe("adapter.taken");
  expect((await w.update("enforcer", "shop", { model: "" })).code).toBe("input.invalid");
});

test("static models and enforcers are read-only", async () => {
  const w = await world();
  for (const table of [models, ruleSets]) await w.ctx.db.update(table).set({ static: true });
  for (const [noun, name, code] of [
    ["model", "paths", "model.static"],
    ["enforcer", "shop", "rule_set.static"],
  ]) {
    expect((await w.get(noun, name)).isStatic).toBe(true);
    expect((await w.update(noun, name, { displayName: "Mine" })).code).toBe(code);
    expect((await w.remove(noun, name)).code).toBe(code);
  }
});
