import Keyv from "keyv";
import { afterEach, expect, test, vi } from "vitest";
import { deletePermission } from "@/lib/permissions/write-permissions";
import { removeRule } from "@/lib/rules/write-rules";
import { enforcerWorld, guardedStatus, hangUp } from "@/test/enforcers";
import { PATHS } from "@/test/policy";
import { addRuleSet } from "@/test/rules";
import { remoteEnforcer } from "./remote-enforcer.js";

const READ = ["acme/ana", "/items", "GET"];
const DELETE = ["acme/ana", "/items", "DELETE"];

afterEach(() => void vi.useRealTimers());

async function setUp() {
  const world = await enforcerWorld();
  const ana = await world.user("ana");
  const grant = await world.permission("read", { userIds: [ana.id], resources: ["/items"], actions: ["GET"] });
  const remote = (options = {}) => remoteEnforcer({ ...world.connection, owner: "acme", ...options });
  return { ...world, ana, remote, revoke: () => deletePermission(world.ctx, world.editor, grant.id) };
}

test("a removed permission or rule stops allowing at the next check", async () => {
  const { ctx, org, editor, remote, revoke } = await setUp();
  const set = await addRuleSet(ctx, org, "items", { csv: "p, acme/ana, /items, GET" });
  const both = [remote(), remote({ owner: undefined, enforcerId: "acme/items" })];
  expect(await Promise.all(both.map(guardedStatus))).toEqual([200, 200]);
  await revoke();
  expect(await Promise.all(both.map(guardedStatus))).toEqual([403, 200]);
  await removeRule(ctx, editor, set.id, { ptype: "p", values: READ });
  expect(await Promise.all(both.map(guardedStatus))).toEqual([403, 403]);
});

test("concurrent checks share a call, and each gets its own answer from any model", async () => {
  const { ana, remote, calls, model, permission } = await setUp();
  const modelId = (await model("paths", PATHS)).id;
  await permission("files", { modelId, userIds: [ana.id], resources: ["/files/*"], actions: ["GET"] });
  const enforcer = remote();
  const requests = [DELETE, READ, ["acme/ana", "/files/7", "GET"], ["acme/ben", "/items", "GET"]];
  expect(await Promise.all(requests.map((request) => enforcer.enforce(request)))).toEqual([false, true, true, false]);
  expect(await enforcer.enforce(READ)).toBe(true);
  expect(calls()).toEqual(["batch-enforce", "enforce"]);
});

test.each([
  ["many", 1500, "/other"],
  ["long", 60, "語".repeat(8000)],
])("%s requests are split into batches that Gatehouse takes", async (_, length, resource) => {
  const { remote, calls } = await setUp();
  const enforcer = remote();
  const expected = Array.from({ length }, (_, index) => index % 7 === 0);
  const answers = expected.map((allowed) => enforcer.enforce(allowed ? READ : ["acme/ana", resource, "GET"]));
  expect(await Promise.all(answers)).toEqual(expected);
  expect(calls()).toEqual(["batch-enforce", "batch-enforce"]);
});

test("a request that Gatehouse refuses fails alone", async () => {
  const enforcer = (await setUp()).remote();
  expect(await Promise.allSettled([READ, [], DELETE].map((request) => enforcer.enforce(request)))).toMatchObject([
    { value: true },
    { reason: { name: "GatehouseError", status: 400 } },
    { value: false },
  ]);
});

test("whatever keeps Gatehouse from answering is a 503", async () => {
  const { remote, intercept, stop } = await setUp();
  expect(await guardedStatus(remote({ clientSecret: "wrong" }))).toBe(503);
  for (const body of ["<html>", "null", '{"status":"ok","data":["true"]}', '{"status":"error","data":[true]}']) {
    intercept((_, response) => response.end(body));
    expect(await guardedStatus(remote()), body).toBe(503);
  }
  intercept(() => undefined);
  expect(await guardedStatus(remote({ timeoutMs: 20 }))).toBe(503);
  stop();
  expect(await guardedStatus(remote())).toBe(503);
});

test.each([
  ["memory", () => undefined],
  ["Keyv", () => new Keyv()],
])("a cache in %s reuses answers until they expire, and never a failure", async (_, store) => {
  const { remote, revoke, calls, intercept } = await setUp();
  vi.useFakeTimers({ toFake: ["Date"] });
  const enforcer = remote({ cache: { ttlMs: 2000, store: store() } });
  intercept(hangUp);
  expect(await guardedStatus(enforcer)).toBe(503);
  intercept();
  expect([await enforcer.enforce(READ), await enforcer.enforce(DELETE)]).toEqual([true, false]);
  await revoke();
  calls();
  expect([await enforcer.enforce(READ), await enforcer.enforce(DELETE)]).toEqual([true, false]);
  expect(calls()).toEqual([]);

  vi.advanceTimersByTime(2000);
  intercept(hangUp);
  expect(await guardedStatus(enforcer)).toBe(503);
  intercept();
  expect(await guardedStatus(enforcer)).toBe(403);
});

test("a store is shared by enforcers that ask the same question, and by no others", async () => {
  const { remote, calls } = await setUp();
  const cache = { ttlMs: 60_000, store: new Keyv() };
  expect([await remote({ cache }).enforce(READ), await remote({ cache }).enforce(READ)]).toEqual([true, true]);
  expect(calls()).toEqual(["enforce"]);
  expect(await remote({ cache, owner: undefined, resourceId: "/other" }).enforce(READ)).toBe(false);
});

test("a store that fails or hangs is passed over", async () => {
  const { remote } = await setUp();
  for (const broken of [() => Promise.reject(new Error("down")), () => new Promise(() => undefined)]) {
    expect(await remote({ cache: { ttlMs: 1000, store: { get: broken, set: broken } } }).enforce(READ)).toBe(true);
  }
});

test.each([
  [{ clientSecret: undefined }, "clientSecret"],
  [{ url: "localhost:3000" }, "url"],
  [{ owner: undefined }, "exactly one"],
  [{ modelId: "acme/paths" }, "exactly one"],
  [{ cache: { ttlMs: NaN } }, "ttlMs"],
])("%o fails at set-up", (mistake: object, message) => {
  const options = { url: "http://localhost", clientId: "id", clientSecret: "secret", owner: "acme" };
  expect(() => remoteEnforcer({ ...options, ...mistake })).toThrow(message);
});
