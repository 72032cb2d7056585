import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { auditEvents, deliveries, jobRuns, policyRevisions, sessions, webhooks } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { enqueue } from "@/lib/jobs/enqueue";
import { scheduleLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { sendMailTask } from "@/lib/mail/queue-mail";
import { newPermission } from "@/lib/permissions/schemas";
import { createPermission, updatePermission } from "@/lib/permissions/write-permissions";
import { listLanes, listServices } from "@/lib/system/read-system";
import { testInstance } from "@/test/instance";
import { eventually, queuedJobs } from "@/test/jobs";
import { BATCH } from "./batches";
import { listSchedules } from "./read-schedules";
import { queueDue, scheduler } from "./scheduler";
import { scheduleForm } from "./schemas";
import { runNow, updateSchedule } from "./write-schedules";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;

async function twoNodes() {
  const instance = await testInstance();
  const { ctx } = instance;
  const other = await instance.addNode();
  await instance.run(worker(scheduleLane));
  await other.run(worker(scheduleLane));
  const view = async (name) => (await listSchedules(ctx, system)).find((each) => each.name === name);
  const settled = () =>
    eventually(async () => (await listSchedules(ctx, system)).every(({ activity }) => activity === "idle"));
  return {
    ...instance,
    other,
    view,
    settled,
    /** Both nodes look at once. Resolves to what they queued, once it has run. */
    async tick() {
      const queued = await Promise.all([queueDue(ctx), queueDue(other.ctx)]);
      await settled();
      return queued.flat().sort();
    },
    async result(name) {
      await runNow(other.ctx, system, name);
      await settled();
      return (await view(name)).lastResult;
    },
  };
}

function grant(ctx, org, name, expiresAt = null) {
  const input = newPermission.parse({ orgId: org.id, name, resources: ["report"], actions: ["read"] });
  return createPermission(ctx, system, { ...input, expiresAt });
}

test("a task runs once across nodes when it is due, and missed turns become one", async () => {
  const { tick, advance } = await twoNodes();
  const all = ["expire-permissions", "expire-sessions", "prune"];
  expect(await tick()).toEqual(all);
  expect(await tick()).toEqual([]);
  advance(10 * MINUTE);
  expect(await tick()).toEqual(["expire-permissions", "expire-sessions"]);
  advance(3 * DAY);
  expect(await tick()).toEqual(all);
  expect(await tick()).toEqual([]);
});

test("a pause or a new interval saved on one node holds on both, and is audited", async () => {
  const { ctx, tick, advance, view, events, builtIn } = await twoNodes();
  await tick();
  await updateSchedule(ctx, system, "expire-permissions", { enabled: false });
  await updateSchedule(ctx, system, "prune", { everyMinutes: 5, version: 1 });
  advance(5 * MINUTE);
  expect(await tick()).toEqual(["prune"]);
  expect(await view("expire-permissions")).toMatchObject({ nextRunAt: null });

  expect(await updateSchedule(ctx, system, "prune", { everyMinutes: 5, version: 2 })).toBe(false);
  await expect(updateSchedule(ctx, system, "prune", { everyMinutes: 6, version: 1 })).rejects.toMatchObject({
    code: "record.changed",
  });
  await expect(updateSchedule(ctx, system, "expire-sessions", { auditDays: 1 })).rejects.toThrow(
    "no setting auditDays",
  );
  expect((await events()).at(-1)).toMatchObject({
    event: "update-schedule",
    orgId: builtIn.id,
    before: { everyMinutes: 60 },
    after: { everyMinutes: 5 },
  });
});

test("runs of one task never overlap, and at most one waits", async () => {
  const { ctx, other, view, settled } = await twoNodes();
  await ctx.db.transaction(async (tx) => {
    await tx.execute(sql`lock table ${sessions}`);
    await runNow(ctx, system, "expire-sessions");
    await eventually(async () => (await view("expire-sessions")).activity === "running");
    await runNow(other.ctx, system, "expire-sessions");
    await runNow(ctx, system, "expire-sessions");
    // A later job has been taken, so the workers passed over the one that waits.
    await runNow(ctx, system, "prune");
    await eventually(async () => (await view("prune")).lastRunAt && (await view("prune")).activity === "idle");
    expect(await listLanes(ctx, system)).toContainEqual(
      expect.objectContaining({ id: "schedules", running: 1, waiting: 1 }),
    );
  });
  await settled();
});

test("a failure is shown with its cause, and the next turn runs", async () => {
  const { ctx, tick, advance, view } = await twoNodes();
  await ctx.db.execute(sql`alter table throttles rename to elsewhere`);
  await tick();
  expect(await view("expire-sessions")).toMatchObject({
    lastOutcome: "failed",
    lastResult: 'relation "throttles" does not exist',
  });
  await ctx.db.execute(sql`alter table elsewhere rename to throttles`);
  advance(10 * MINUTE);
  await tick();
  expect(await view("expire-sessions")).toMatchObject({ lastOutcome: "succeeded" });
});

test("the scheduler catches up when it starts, and removes only the sessions that ran out", async () => {
  const { ctx, run, addUser, builtIn, advance, settled, view } = await twoNodes();
  await addUser(builtIn, "ana");
  advance(400 * DAY);
  const ben = await addUser(builtIn, "ben");
  await run(scheduler);
  await settled();
  expect((await view("expire-sessions")).lastResult).toContain("Removed 1 session and");
  expect(await ctx.db.select().from(sessions)).toMatchObject([{ userId: ben.id }]);
});

test("a permission's expiry is recorded once, and again after it was extended", async () => {
  const { ctx, addOrg, advance, result, events } = await twoNodes();
  const acme = await addOrg("acme");
  const tomorrow = () => new Date(ctx.now().getTime() + DAY);
  const { id } = await grant(ctx, acme, "contractor", tomorrow());
  await grant(ctx, acme, "staff");
  expect(await result("expire-permissions")).toBe("0 permissions expired.");
  advance(DAY);
  expect(await result("expire-permissions")).toBe("1 permission expired.");
  expect(await result("expire-permissions")).toBe("0 permissions expired.");
  await updatePermission(ctx, system, id, { expiresAt: tomorrow() });
  advance(DAY);
  await result("expire-permissions");

  const expected = { orgId: acme.id, objectId: id, actorKind: "system" };
  expect((await events()).filter(({ event }) => event === "expire-permission")).toMatchObject([expected, expected]);
});

test("pruning follows the settings of the moment, past one batch, and leaves policy revisions", async () => {
  const { ctx, builtIn, advance, result, events } = await twoNodes();
  await grant(ctx, builtIn, "staff");
  const [event] = await events();
  await ctx.db.insert(auditEvents).values(Array(BATCH).fill({ ...event, id: undefined }));
  const old = (await events()).length;
  const revisions = await ctx.db.select().from(policyRevisions);
  expect(revisions).not.toEqual([]);

  advance(100 * DAY);
  expect(await result("prune")).toBe("Nothing was old enough.");
  await updateSchedule(ctx, system, "prune", { auditDays: 0 });
  expect(await result("prune")).toBe("Nothing was old enough.");
  await updateSchedule(ctx, system, "prune", { auditDays: 99 });
  expect(await result("prune")).toBe(`Removed ${old.toLocaleString("en")} audit events.`);
  expect(new Set((await events()).map(({ objectKind }) => objectKind))).toEqual(new Set(["schedule"]));
  expect(await ctx.db.select().from(policyRevisions)).toEqual(revisions);
});

test("pruning leaves work that is not finished", async () => {
  const { ctx, builtIn, advance, result } = await twoNodes();
  const hook = { orgId: builtIn.id, name: "hook", url: "https://example.com", sealedSecret: "", enabled: false };
  const [{ id: webhookId }] = await ctx.db.insert(webhooks).values(hook).returning();
  const delivery = { orgId: builtIn.id, webhookId, event: "login", body: "{}", createdAt: ctx.now() };
  const states = ["pending", "retrying", "success", "failed"];
  await ctx.db.insert(deliveries).values(states.map((state) => ({ ...delivery, state })));
  await enqueue(ctx.db, sendMailTask, {}, { key: "dead" });
  await ctx.db.execute(sql`update graphile_worker._private_jobs set attempts = max_attempts`);
  await enqueue(ctx.db, sendMailTask, {}, { key: "waiting" });
  await enqueue(ctx.db, sendMailTask, {}, { key: "later", runAt: new Date(Date.now() + DAY) });
  expect(await listLanes(ctx, system)).toContainEqual({
    id: "mail",
    running: 0,
    waiting: 1,
    later: 1,
    dead: 1,
    waitingSince: expect.any(Date),
  });
  expect(await result("prune")).toBe("Nothing was old enough.");

  advance(31 * DAY);
  await ctx.db.insert(deliveries).values({ ...delivery, id: "replayed", state: "success", lastAttemptAt: ctx.now() });
  expect(await result("prune")).toBe("Removed 2 deliveries and 1 dead queue job.");
  const kept = await ctx.db.select().from(deliveries).orderBy(deliveries.state);
  expect(kept).toMatchObject([{ state: "pending" }, { state: "retrying" }, { id: "replayed" }]);
  expect((await queuedJobs(ctx)).map(({ key }) => key)).toEqual(["waiting", "later"]);
});

test("pruning removes a job once its time is up", async () => {
  const { ctx, advance, result } = await twoNodes();
  const expiresAt = new Date(ctx.now().getTime() + DAY);
  await ctx.db
    .insert(jobRuns)
    .values({ name: "export", actorKind: "system", grants: [], state: "done", createdAt: ctx.now(), expiresAt });
  expect(await result("prune")).toBe("Nothing was old enough.");
  advance(DAY);
  expect(await result("prune")).toBe("Removed 1 job or job file.");
});

test("an admin, even of the built-in organization, can neither see nor change the system", async () => {
  const { ctx, builtIn, addUser } = await testInstance();
  const { actor } = await addUser(builtIn, "ana", { roles: ["admin"] });
  for (const operation of [listSchedules, listLanes, listServices, runNow, updateSchedule]) {
    await expect(operation(ctx, actor, "prune", { auditDays: 1 })).rejects.toMatchObject({ code: "access.denied" });
  }
});

test.each(["", " ", "-1", "1.5", "1e3", "36501"])("%j is not a retention", (auditDays) => {
  const { error } = scheduleForm.safeParse({ name: "prune", enabled: true, everyMinutes: "5", auditDays });
  expect(error.issues).toMatchObject([{ path: ["auditDays"], message: "Enter a whole number from 0 to 36,500." }]);
});
