import { newEnforcer, newModelFromString } from "casbin";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { deleteRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { addRule, removeRule } from "@/lib/rules/write-rules";
import { enforcerWorld, guardedStatus, hangUp } from "@/test/enforcers";
import { modelText, PATHS } from "@/test/policy";
import { addRuleSet } from "@/test/rules";
import { GatehouseAdapter, GatehouseWatcher, localEnforcer } from "../casbin.js";

const RULES = `p, staff, /items, GET
p, staff, /orders, GET
p, staff, /files, GET
g, acme/ana, staff`;
const ITEMS = { p: ["", "/items"], g: [] };
const WITH_EFFECT = { p: "sub, obj, act, eft", m: "r.sub == p.sub && r.obj == p.obj && r.act == p.act" };
const get = (resource) => ["acme/ana", resource, "GET"];

afterEach(() => void vi.useRealTimers());

async function setUp(text = PATHS, csv = RULES) {
  const world = await enforcerWorld();
  const set = await addRuleSet(world.ctx, world.org, "items", { text, csv });
  const source = { ...world.connection, enforcerId: "acme/items" };
  return {
    ...world,
    set,
    source,
    local(options = {}) {
      const enforcer = localEnforcer({ ...source, model: text, pollMs: 0, ...options });
      onTestFinished(enforcer.close);
      return enforcer;
    },
    remove: (resource) =>
      removeRule(world.ctx, world.editor, set.id, { ptype: "p", values: ["staff", resource, "GET"] }),
  };
}

const reach = (enforcer) => Promise.all(["/items", "/orders", "/files"].map((path) => enforcer.enforce(get(path))));

test("a removed rule stops allowing, with nothing asked of the service", async () => {
  const { local, remove } = await setUp();
  const enforcer = local({ pollMs: 10, maxStaleMs: 600_000 });
  expect(await guardedStatus(enforcer)).toBe(200);
  await remove("/items");
  await expect.poll(() => guardedStatus(enforcer), { timeout: 30_000 }).toBe(403);
});

test("it loads once, only what its filter names, and again only after a change", async () => {
  const { local, calls } = await setUp();
  const enforcer = local({ filter: ITEMS });
  expect(await reach(enforcer)).toEqual([true, false, false]);
  expect(await reach(enforcer)).toEqual([true, false, false]);
  await enforcer.refresh();
  expect(calls()).toEqual(["get-rules-revision", "load-rules", "get-rules-revision"]);
});

test("more rules are added with one call, and followed like the first", async () => {
  const { local, calls, remove } = await setUp();
  const enforcer = local({ filter: ITEMS });
  await enforcer.refresh();
  calls();
  await Promise.all([enforcer.load({ p: ["", "/orders"] }), enforcer.load({ p: ["", "/orders"] })]);
  expect(calls()).toEqual(["load-rules"]);
  await remove("/items");
  await enforcer.refresh();
  expect(await reach(enforcer)).toEqual([false, true, false]);

  // Adding to an outdated copy renews all of it.
  await remove("/orders");
  await enforcer.load({ p: ["", "/files"] });
  expect(await reach(enforcer)).toEqual([false, false, true]);
});

test("rules keep the set's order, whichever was loaded first", async () => {
  const model = modelText({ ...WITH_EFFECT, e: "priority(p.eft) || deny" });
  const { local } = await setUp(model, "p, acme/ana, /items, GET, deny\np, acme/ana, /items, GET, allow");
  const enforcer = local({ filter: { p: ["", "", "", "allow"] } });
  expect(await guardedStatus(enforcer)).toBe(200);
  await enforcer.load({ p: ["", "", "", "deny"] });
  expect(await guardedStatus(enforcer)).toBe(403);
});

test("an outage is a 503 before the first load and after maxStaleMs, until it ends", async () => {
  const { local, intercept } = await setUp();
  vi.useFakeTimers({ toFake: ["Date"] });
  const enforcer = local();
  for (let round = 0; round < 2; round++) {
    intercept(hangUp);
    expect(await guardedStatus(enforcer)).toBe(503);
    intercept();
    expect(await guardedStatus(enforcer)).toBe(200);
    intercept(hangUp);
    await expect(enforcer.refresh()).rejects.toThrow("could not be reached");
    expect(await guardedStatus(enforcer)).toBe(200);
    vi.advanceTimersByTime(30_000);
  }
});

test("rules known to be outdated, or deleted with their set, answer no more", async () => {
  const { ctx, editor, set, local, intercept, remove } = await setUp();
  const enforcer = local();
  await enforcer.refresh();
  await remove("/orders");
  intercept(hangUp, "load-rules");
  await expect(enforcer.refresh()).rejects.toThrow("could not be reached");
  expect(await guardedStatus(enforcer)).toBe(503);
  intercept();
  expect(await guardedStatus(enforcer)).toBe(200);

  await deleteRuleSet(ctx, editor, set.id);
  await expect(enforcer.refresh()).rejects.toMatchObject({ code: "rule_set.not_found" });
  expect(await guardedStatus(enforcer)).toBe(503);
});

test("a filter that finds no rules denies, where Casbin would match a blank row", async () => {
  const { local } = await setUp(modelText({ m: "regexMatch(r.obj, p.obj)" }));
  expect(await guardedStatus(local({ filter: { p: ["nobody"] } }))).toBe(403);
});

test("values arrive as written, and an empty effect allows nothing", async () => {
  const { ctx, editor, set, local } = await setUp(modelText(WITH_EFFECT), "");
  const odd = ' a, "b" ( ';
  await addRule(ctx, editor, set.id, { ptype: "p", values: [...get(odd), "allow"] });
  await addRule(ctx, editor, set.id, { ptype: "p", values: [...get("/items"), ""] });
  const enforcer = local();
  expect([await enforcer.enforce(get(odd)), await enforcer.enforce(get("/items"))]).toEqual([true, false]);
});

test("a model that would drop a column, or run rules as code, is refused", async () => {
  const { local } = await setUp(modelText(WITH_EFFECT), "p, acme/ana, /items, GET, deny");
  await expect(local({ model: PATHS }).enforce(get("/items"))).rejects.toThrow("have 4 columns");
  expect(() => local({ model: modelText({ m: "eval(p.sub)" }) })).toThrow("needs the remote enforcer");
});

test("the service's model may call the service's functions", async () => {
  const { local } = await setUp();
  const configure = (casbin) => casbin.addFunction("anyCase", (a, b) => a.toLowerCase() === b);
  const enforcer = local({ model: modelText({ m: "g(r.sub, p.sub) && anyCase(r.obj, p.obj)" }), configure });
  expect([await enforcer.enforce(get("/ITEMS")), await enforcer.enforce(get("/OTHER"))]).toEqual([true, false]);
});

test("a stock enforcer replaces, adds and follows rules through the adapter and the watcher", async () => {
  const { source, remove } = await setUp();
  const casbin = await newEnforcer(newModelFromString(PATHS), new GatehouseAdapter({ ...source, filter: ITEMS }));
  const watcher = new GatehouseWatcher({ ...source, pollMs: 0 });
  casbin.setWatcher(watcher);
  const resources = async () => (await casbin.getPolicy()).map((rule) => rule[1]);
  expect(await casbin.enforce(...get("/items"))).toBe(true);

  await casbin.loadFilteredPolicy({ p: ["", "/files"] });
  await casbin.loadIncrementalFilteredPolicy({ p: ["", ["/orders", "/files"]] });
  expect(await resources()).toEqual(["/orders", "/files"]);
  await remove("/files");
  await watcher.check();
  expect(await resources()).toEqual(["/orders"]);
  await expect(casbin.addPolicy("staff", "/new", "GET")).rejects.toThrow("only reads");
});
