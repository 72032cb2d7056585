import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { deliveries, webhooks } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { getJob } from "@/lib/job-runs/read-job";
import { hasEnded } from "@/lib/job-runs/schemas";
import { jobsLane, webhookLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { testInstance } from "@/test/instance";
import { drained, eventually } from "@/test/jobs";
import { startReceiver } from "@/test/receiver";
import { replayFailed } from "./replay-failed";
import { generateSecret } from "./secrets";

async function setUp(status = 200) {
  const instance = await testInstance();
  const { ctx, call } = instance;
  const admin = await instance.addApp(instance.builtIn, "manager", { apiAccess: "manage" });
  const answer = { status };
  const receiver = await startReceiver((response) => response.writeHead(answer.status).end("noted"));
  const draft = { owner: "built-in", name: "crm", url: receiver.url, events: ["add-role"], maxRetries: 0 };
  return {
    ...instance,
    admin,
    answer,
    receiver,
    add: (fields = {}) => call(admin, "/api/add-webhook", { ...draft, ...fields }),
    update: (fields) => call(admin, "/api/update-webhook?id=built-in/crm", fields),
    /** Makes a change, and gives the last request once the queue is empty. */
    async addRole(name: string) {
      await call(admin, "/api/add-role", { owner: "built-in", name });
      await drained(ctx);
      return receiver.requests.at(-1);
    },
  };
}

test("secrets are shown once, headers stay with their address, and a rotation overlaps", async () => {
  const { call, admin, run, events, receiver, add, update, addRole } = await setUp();
  await run(worker(webhookLane));
  const { secret } = (await add({ headers: [{ name: "X-Key", value: "hush-1" }] })).data2;
  const { data } = await call(admin, "/api/get-webhook?id=built-in/crm");
  expect(data).toMatchObject({ secret: "***", headers: [{ name: "X-Key", value: "***" }], objectFields: ["All"] });
  expect((await update(data)).data).toBe("Unaffected");

  const url = `${receiver.url}/moved`;
  for (const moved of [{ url }, { ...data, url }]) expect((await update(moved)).code).toBe("webhook.header_needed");
  const next = generateSecret();
  await update({ url, headers: [{ name: "X-Key", value: "hush-2" }], secret: next });
  const both = await addRole("one");
  expect(both).toMatchObject({ url: "/moved", headers: { "x-key": "hush-2" } });
  for (const key of [secret, next]) expect(new Webhook(key).verify(both.body, both.headers).event).toBe("add-role");

  const last = generateSecret();
  await update({ secret: last, secretOverlap: 0 });
  const { body, headers } = await addRole("two");
  expect(new Webhook(last).verify(body, headers).event).toBe("add-role");
  expect(() => new Webhook(next).verify(body, headers)).toThrow("No matching signature");
  expect(JSON.stringify([data, await events()])).not.toMatch(/hush|whsec_/);
});

test("settings that could not work are refused with their cause", async () => {
  const { add } = await setUp();
  const refused = [
    [{ url: "ftp://receiver.test" }, "https://"],
    [{ url: "https://me:pw@receiver.test" }, "credentials"],
    [{ events: ["add-rol"] }, '"add-rol"'],
    [{ secret: "whsec_c2hvcnQ=" }, "24 to 64 bytes"],
    [{ headers: [{ name: "Webhook-Id", value: "1" }] }, "sets Webhook-Id itself"],
    [{ headers: [{ name: "X-Key", value: "a\r\nb: c" }] }, "one line"],
    [{ headers: [{ name: "X-Key", value: "***" }] }, "Enter a value for X-Key"],
    [{ maxRetries: -1 }, "from 0 to 20"],
    [{ method: "GET" }, "POST only"],
    [{ organization: "other" }, "one organization"],
  ];
  for (const [fields, cause] of refused) expect((await add(fields)).msg).toContain(cause);
  expect((await add()).data).toBe("Affected");
  expect((await add()).code).toBe("webhook.name_taken");
});

test("a delivery is listed, read and replayed under its id, by an admin but not an auditor", async () => {
  const { ctx, call, admin, builtIn, addUser, run, answer, receiver, add, addRole } = await setUp(500);
  await run(worker(webhookLane));
  await add({ headers: [{ name: "X-Key", value: "hush" }] });
  const sent = await addRole("one");
  const list = async (filters: string) => (await call(admin, `/api/get-webhook-events?owner=built-in&${filters}`)).data;
  const name = sent.headers["webhook-id"];
  const failed = { name, webhook: "crm", eventType: "add-role", attemptCount: 1, lastStatusCode: 500 };
  expect(await list("webhook=built-in/crm&state=failed")).toMatchObject([{ ...failed, lastResponse: "noted" }]);
  expect([await list("webhook=other"), await list("state=success")]).toEqual([[], []]);

  const auditor = await addUser(builtIn, "ada", { roles: ["auditor"] });
  const detail = await call(auditor, `/api/get-webhook-event-detail?id=built-in/${name}`);
  expect(detail.data).toMatchObject({ payload: sent.body, request: { headers: { "x-key": "***" } } });
  expect((await call(auditor, `/api/replay-webhook-event?id=${name}`, {})).code).toBe("access.denied");

  answer.status = 200;
  await call(admin, `/api/replay-webhook-event?id=${name}`, undefined, { method: "POST" });
  await drained(ctx);
  expect(receiver.requests[1]).toMatchObject({ body: sent.body, headers: { "webhook-id": name } });
  expect(await list("webhook=crm")).toMatchObject([{ state: "success", attemptCount: 2 }]);
});

test("a bulk replay takes every failure since the time, of the chosen webhook alone", async () => {
  const { ctx, builtIn, run, add } = await setUp();
  await add();
  await add({ name: "other" });
  const [crm, other] = await ctx.db.select().from(webhooks).orderBy(webhooks.name);
  const since = "2024-01-01T00:00:00Z";
  const [before, after] = [new Date("2023-12-31"), new Date("2024-01-02")];
  const base = { orgId: builtIn.id, webhookId: crm.id, body: "{}", state: "failed", createdAt: before };
  const missed = { ...base, event: "missed", lastAttemptAt: after };
  const left = [{ lastAttemptAt: before }, { state: "success" }, { webhookId: other.id }];
  await ctx.db
    .insert(deliveries)
    .values([...Array(501).fill(missed), ...left.map((fields) => ({ ...missed, event: "left", ...fields }))]);

  await run(worker(jobsLane));
  const id = await replayFailed(ctx, system, { orgId: builtIn.id, webhookId: crm.id, since });
  await eventually(async () => hasEnded(await getJob(ctx, system, id)));
  expect((await getJob(ctx, system, id)).result.summary).toContain("501 deliveries");
  const pending = (await ctx.db.select().from(deliveries)).filter(({ state }) => state === "pending");
  expect(pending.map(({ event }) => event)).toEqual(Array(501).fill("missed"));
});

test("a webhook owned by Casdoor's `admin` goes to the organization it names", async () => {
  const { call, admin, add, update } = await setUp();
  const casdoor = { owner: "admin", organization: "built-in" };
  expect((await add(casdoor)).data).toBe("Affected");
  expect((await update({ ...casdoor, maxRetries: 5 })).data).toBe("Affected");
  expect((await call(admin, "/api/get-webhook?id=built-in/crm")).data.maxRetries).toBe(5);
  expect((await update({ ...casdoor, organization: "other" })).msg).toContain("one organization");
});

test("only an owner's webhook in built-in hears of organizations coming and going", async () => {
  const { ctx, call, run, builtIn, addUser, addOrg, receiver, add, update } = await setUp();
  await run(worker(webhookLane));
  await addOrg("other");
  const owner = await addUser(builtIn, "boss", { roles: ["owner"] });
  const events = ["add-organization", "delete-organization"];
  expect((await add({ events })).msg).toContain("Only an owner");
  for (const org of ["built-in", "other"]) {
    const added = await call(owner, "/api/add-webhook", { owner: org, name: "crm", url: receiver.url, events });
    expect(added.data).toBe("Affected");
  }
  expect((await update({ url: `${receiver.url}/mine` })).msg).toContain("Only an owner");

  for (const event of events) {
    await call(owner, `/api/${event}`, { owner: "admin", name: "acme" });
    await drained(ctx);
  }
  const sent = receiver.requests.map(({ body }) => JSON.parse(body));
  expect(sent).toMatchObject(events.map((event) => ({ event, organization: "acme", object: { name: "acme" } })));
});
