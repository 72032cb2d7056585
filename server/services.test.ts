import { expect, test } from "vitest";
import { createLog } from "./log";
import { startServices } from "./services";

function setUp() {
  const events = [];
  const logged = [];
  const ctx = { services: new Map(), log: createLog("info", { write: (line) => logged.push(JSON.parse(line).msg) }) };
  const service = (name, overrides = {}, running = {}) => ({
    name,
    async start() {
      events.push(`start ${name}`);
      return { stop: async () => void events.push(`stop ${name}`), ...running };
    },
    ...overrides,
  });
  return { ctx, events, logged, service };
}

const fail = () => Promise.reject(new Error("broken"));

test("services stop in reverse, even past one that fails to", async () => {
  const { ctx, events, service } = setUp();
  const running = await startServices(ctx, [service("a"), service("b", {}, { stop: fail }), service("c")]);
  await running.stop();
  expect(events).toEqual(["start a", "start b", "start c", "stop c", "stop a"]);
});

test("an optional service that is unconfigured or fails costs only a log line", async () => {
  const { ctx, events, logged, service } = setUp();
  const off = service("off", { optional: true, skip: () => "no folder is set" });
  const running = await startServices(ctx, [off, service("bad", { optional: true, start: fail }), service("a")]);
  expect(events).toEqual(["start a"]);
  expect(logged).toEqual(["Service off is off: no folder is set", expect.stringContaining("bad failed to start")]);
  await running.stop();
});

test("a needed service that fails stops those before it", async () => {
  const { ctx, events, service } = setUp();
  await expect(startServices(ctx, [service("a"), service("b", { start: fail }), service("c")])).rejects.toThrow(
    "broken",
  );
  expect(events).toEqual(["start a", "stop a"]);
});

test.each([true, false])("with an unhealthy service whose optional is %s, so is overall health", async (optional) => {
  const { ctx, service } = setUp();
  const running = await startServices(ctx, [service("a", { optional }, { health: () => ({ ok: false }) })]);
  expect(running.healthy()).toBe(optional);
  await running.stop();
});

test("the context tells how each service is doing now", async () => {
  const { ctx, service } = setUp();
  let ok = true;
  const running = await startServices(ctx, [
    service("off", { skip: () => "no folder is set" }),
    service("bad", { optional: true, start: fail }),
    service("a", {}, { health: () => ({ ok }) }),
  ]);
  const states = () => [...ctx.services.values()].map((status) => status().state);
  expect(states()).toEqual(["off", "failed", "healthy"]);
  ok = false;
  expect(states()).toEqual(["off", "failed", "unhealthy"]);
  await running.stop();
});
