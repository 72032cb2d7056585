import { randomBytes, randomUUID } from "node:crypto";
import { eq } from "drizzle-orm";
import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { deliveries, webhooks } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { webhookLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { testInstance } from "@/test/instance";
import { drained, eventually, queuedJobs } from "@/test/jobs";
import { startReceiver } from "@/test/receiver";
import { backoff } from "./deliver";
import { queueTest, sendAgain } from "./queue";

const newSecret = () => `whsec_${randomBytes(32).toString("base64")}`;
const password = "lantern-orchard-47-quay";

async function setUp(env = {}) {
  const instance = await testInstance(env);
  const { ctx, builtIn: org } = instance;
  const running = await instance.run(worker(webhookLane));

  async function addHook(fields = {}, answer = undefined) {
    const [receiver, secret] = [await startReceiver(answer), newSecret()];
    const row = { orgId: org.id, name: randomUUID(), url: receiver.url, events: ["add-role"], ...fields };
    const sealedSecret = await ctx.vault.seal(secret);
    const [hook] = await ctx.db
      .insert(webhooks)
      .values({ ...row, sealedSecret })
      .returning();
    const verified = (key = secret) =>
      receiver.requests.map(({ body, headers }) => new Webhook(key).verify(body, headers));
    return { ...hook, requests: receiver.requests, verified };
  }
  const addRoles = (count = 1) =>
    change(ctx, system, async (_tx, record) => {
      for (let n = 0; n < count; n++) {
        record("add-role", {
          object: { id: `r${n}`, orgId: org.id, name: `role${n}` },
          after: { displayName: "Role" },
        });
      }
    });
  const rows = () => ctx.db.select().from(deliveries);
  const reaches = (check) => eventually(async () => (await rows()).find(check));
  // What waiting for the retry would do.
  const hurry = () => ctx.pool.query('update graphile_worker._private_jobs set run_at = now(); notify "jobs:insert"');
  return { ...instance, org, running, addHook, addRoles, rows, reaches, hurry };
}

test("a user's life reaches a receiver that verifies it, with no secret in any body", async () => {
  const { ctx, org, call, addUser, addHook } = await setUp();
  const events = ["add-user", "login", "login-failed", "delete-user"];
  const [hook, casdoor] = [await addHook({ events }), await addHook({ events, payloadFormat: "record" })];
  const admin = await addUser(org, "boss", { roles: ["owner"] });
  const ana = { owner: "built-in", name: "ana", displayName: "测试", email: "ana@example.com", password };
  await call(admin, "/api/add-user", { ...ana, properties: { oauth_GitHub_accessToken: "gho_upstream" } });
  await call(null, "/api/login", { email: ana.email, password });
  await call(null, "/api/login", { email: "nobody@example.com", password });
  await call(admin, "/api/delete-user", ana);
  await drained(ctx);

  const sent = Object.fromEntries(hook.verified().map((body) => [body.event, body]));
  const user = { id: expect.any(String), username: "ana", email: ana.email };
  expect(sent["add-user"]).toEqual({
    id: expect.toBeOneOf(hook.requests.map(({ headers }) => headers["webhook-id"])),
    event: "add-user",
    timestamp: expect.toSatisfy((seconds) => Number.isInteger(seconds) && String(seconds).length === 10),
    organization: "built-in",
    user,
    actor: { kind: "user", id: admin.id, name: "built-in/boss" },
    object: expect.objectContaining({ name: "ana", displayName: "测试" }),
  });
  expect(sent).toMatchObject({ login: { user }, "login-failed": { user: null }, "delete-user": { user } });

  expect(sent.login.object).toMatchObject({ name: "ana", displayName: "测试" });

  const records = Object.fromEntries(casdoor.verified().map((body) => [body.action, body]));
  expect(records["add-user"]).toMatchObject({ id: 0, owner: "built-in", user: "boss", requestUri: "/api/add-user" });
  expect(JSON.parse(records["add-user"].object)).toMatchObject({ owner: "built-in", name: "ana" });
  expect(records.login).toMatchObject({ user: "ana", response: '{status:"ok", msg:""}', extendedUser: null });
  for (const { body } of [...hook.requests, ...casdoor.requests]) expect(body).not.toMatch(/lantern|argon2|Hash|gho_/);
});

test("each webhook gets its own events and fields, from its own organization, while it is on", async () => {
  const { ctx, addOrg, addHook, addRoles } = await setUp();
  const narrow = await addHook({ objectFields: ["name"] });
  const record = await addHook({ objectFields: ["displayName"], payloadFormat: "record" });
  const whole = await addHook();
  const others = [{ enabled: false }, { events: ["login"] }, { orgId: (await addOrg("acme")).id }];
  const silent = await Promise.all(others.map((fields) => addHook(fields)));
  await addRoles();
  await drained(ctx);
  expect(narrow.verified().map(({ object }) => object)).toEqual([{ name: "role0" }]);
  expect(record.verified().map(({ object }) => object)).toEqual(['{"displayName":"Role"}']);
  expect(whole.verified().map(({ object }) => object)).toEqual([{ id: "r0", name: "role0", displayName: "Role" }]);
  expect(silent.flatMap(({ requests }) => requests)).toEqual([]);
});

test("the old secret signs as well, until the overlap ends", async () => {
  const { ctx, addHook, addRoles, advance } = await setUp();
  const old = newSecret();
  const oldSecretExpiresAt = new Date(Date.now() + 120_000);
  const hook = await addHook({ sealedOldSecret: await ctx.vault.seal(old), oldSecretExpiresAt });
  await addRoles();
  await drained(ctx);
  expect(hook.verified(old)).toHaveLength(1);
  advance(120_000);
  await addRoles();
  await drained(ctx);
  expect(hook.verified()).toHaveLength(2);
  expect(() => hook.verified(old)).toThrow("No matching signature");
});

test("custom headers are sent, and kept nowhere, even when the receiver echoes them", async () => {
  const { ctx, addHook, addRoles, reaches } = await setUp();
  const sealedHeaders = await ctx.vault.seal(JSON.stringify([{ name: "X-Key", value: "open-sesame" }]));
  const hook = await addHook({ sealedHeaders }, (response) => response.end("got\0 open-sesame"));
  await addRoles();
  const delivery = await reaches(({ state }) => state === "success");
  expect(hook.requests[0].headers["x-key"]).toBe("open-sesame");
  expect(delivery).toMatchObject({ lastResponse: "got ***", lastRequest: { headers: { "x-key": "***" } } });
});

test("a failing delivery is retried under one id until it gives up, and a replay starts afresh", async () => {
  const { ctx, addHook, addRoles, rows, reaches, hurry } = await setUp();
  let status = 503;
  const hook = await addHook({}, (response) => response.writeHead(status).end("busy"));
  await addRoles();
  for (const [index, seconds] of [30, 60, 120].entries()) {
    const { state, nextRetryAt, lastAttemptAt } = await reaches(({ attempts }) => attempts === index + 1);
    expect(state).toBe("retrying");
    expect(nextRetryAt - lastAttemptAt).toBeGreaterThanOrEqual(seconds * 1000);
    await eventually(async () => (await queuedJobs(ctx)).length === 1);
    expect(await queuedJobs(ctx)).toMatchObject([{ run_at: nextRetryAt }]);
    await hurry();
  }
  const failed = await reaches(({ state }) => state === "failed");
  expect(failed).toMatchObject({ attempts: 4, lastStatusCode: 503, lastResponse: "busy", nextRetryAt: null });

  await sendAgain(ctx, ctx.db, [failed.id]);
  await reaches(({ state }) => state === "retrying");
  status = 204;
  await sendAgain(ctx, ctx.db, [failed.id]);
  await drained(ctx);
  expect(await rows()).toMatchObject([{ state: "success", attempts: 6, lastError: null }]);
  expect(hook.verified().map(({ id }) => id)).toEqual(Array(6).fill(failed.id));
});

test("backoff doubles up to an hour, and never cuts an interval short", () => {
  expect([1, 2, 3, 20].map((failures) => backoff(30, failures))).toEqual([30, 60, 120, 3600]);
  expect(backoff(7200, 3)).toBe(7200);
});

test("a replay during an attempt is not undone by that attempt's failure", async () => {
  const { ctx, addHook, addRoles, rows, reaches } = await setUp();
  let held;
  await addHook({}, (response) => (held ? response.end() : (held = response)));
  await addRoles();
  await eventually(() => held);
  await sendAgain(ctx, ctx.db, [(await rows())[0].id]);
  await reaches(({ state }) => state === "success");
  held.writeHead(500).end();
  await drained(ctx);
  expect(await rows()).toMatchObject([{ state: "success" }]);
});

test("switching a webhook off ends its retries, but a test still goes out", async () => {
  const { ctx, addHook, addRoles, reaches, hurry } = await setUp();
  const hook = await addHook({}, (response) => response.writeHead(500).end());
  await addRoles();
  await reaches(({ state }) => state === "retrying");
  await ctx.db.update(webhooks).set({ enabled: false }).where(eq(webhooks.id, hook.id));
  await hurry();
  expect((await reaches(({ state }) => state === "failed")).lastError).toMatch("switched off");
  await queueTest(ctx, ctx.db, system, hook);
  await reaches(({ event, attempts }) => event === "test" && attempts === 1);
  expect(hook.verified().map(({ event }) => event)).toEqual(["add-role", "test"]);
});

test("a redirect is a failure, and is not followed", async () => {
  const { addHook, addRoles, reaches } = await setUp();
  const target = await startReceiver();
  await addHook({ maxRetries: 0 }, (response) => response.writeHead(307, { location: target.url }).end());
  await addRoles();
  const failed = await reaches(({ state }) => state === "failed");
  expect(failed).toMatchObject({ lastStatusCode: 307, lastError: expect.stringContaining("redirect") });
  expect(target.requests).toEqual([]);
});

test("a receiver outside GATEHOUSE_OUTBOUND_ALLOW is not called", async () => {
  const { addHook, addRoles, reaches } = await setUp({ GATEHOUSE_URL: "https://id.example.com" });
  const hook = await addHook({ maxRetries: 0 });
  await addRoles();
  expect((await reaches(({ state }) => state === "failed")).lastError).toMatch("GATEHOUSE_OUTBOUND_ALLOW");
  expect(hook.requests).toEqual([]);
});

test("receivers that hang, each with more deliveries than there are workers, hold up nothing else", async () => {
  const { ctx, org, call, addUser, addHook, addRoles, rows } = await setUp();
  const hanging = await Promise.all(Array.from({ length: 10 }, () => addHook({}, () => {})));
  const quick = await addHook({ events: ["login"] });
  await addRoles(webhookLane.concurrency + 1);
  await eventually(() => hanging.every(({ requests }) => requests.length > 0));

  const { email } = await addUser(org, "ana", { password });
  expect(await call(null, "/api/login", { email, password })).toMatchObject({ status: "ok" });
  await eventually(() => quick.requests.length > 0);
  // No worker had to be freed by a timeout.
  expect((await rows()).filter(({ lastError }) => lastError)).toEqual([]);
  await ctx.db.delete(webhooks);
});

test("a change with more events than one batch queues each of them once", async () => {
  const { ctx, running, addHook, addRoles, rows } = await setUp();
  await running.stop();
  await addHook();
  await addRoles(1001);
  const queued = await rows();
  expect(queued).toHaveLength(1001);
  expect(new Set(queued.map(({ body }) => JSON.parse(body).object.id)).size).toBe(1001);
  expect((await queuedJobs(ctx)).map(({ payload }) => payload.id).sort()).toEqual(queued.map(({ id }) => id).sort());
});
