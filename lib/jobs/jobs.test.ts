import { sql } from "drizzle-orm";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { jobWorkers } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { drained, eventually, queuedJobs } from "@/test/jobs";
import { enqueue } from "./enqueue";
import { beat, HEARTBEAT_MS } from "./heartbeat";
import { defineTask } from "./task";
import { worker } from "./worker";

function noting(name = "note", work = async () => {}) {
  const seen = [];
  const run = async (_ctx, { text }) => {
    seen.push(text);
    await work();
  };
  const task = defineTask({ name, payload: z.object({ text: z.string() }), attempts: 1, run });
  return { seen, task, service: worker({ name, concurrency: 1, tasks: [task] }) };
}

test("a job runs when its transaction commits, and never when it rolls back", async () => {
  const { ctx, run } = await testInstance();
  const { seen, task, service } = noting();
  await run(service);
  const undone = ctx.db.transaction(async (tx) => {
    await enqueue(tx, task, { text: "undone" });
    tx.rollback();
  });
  await expect(undone).rejects.toThrow();
  await ctx.db.transaction((tx) => enqueue(tx, task, { text: "测试 '; --" }));
  await drained(ctx);
  expect(seen).toEqual(["测试 '; --"]);
});

test("a job waits for runAt, and a key replaces it", async () => {
  const { ctx, run } = await testInstance();
  const { seen, task, service } = noting();
  await enqueue(ctx.db, task, { text: "tomorrow" }, { key: "k", runAt: new Date(Date.now() + 86_400_000) });
  await enqueue(ctx.db, task, { text: "now" });
  await run(service);
  await eventually(() => seen.length > 0);
  await enqueue(ctx.db, task, { text: "sooner" }, { key: "k" });
  await drained(ctx);
  expect(seen).toEqual(["now", "sooner"]);
});

test("a payload of the wrong shape fails its job without running it", async () => {
  const { ctx, run, logged } = await testInstance();
  const { seen, task, service } = noting();
  await enqueue(ctx.db, task, { text: 7 });
  await run(service);
  await eventually(() => logged.some((line) => line.includes("A job failed for the last time")));
  expect(seen).toEqual([]);
});

test("a stuck lane holds up no other, and stopping waits for its job", async () => {
  const { ctx, run } = await testInstance();
  let release;
  const slow = noting("slow", () => new Promise((resolve) => (release = resolve)));
  const quick = noting("quick");
  const running = await run(slow.service);
  await run(quick.service);
  await enqueue(ctx.db, slow.task, { text: "slow" });
  await eventually(() => release);
  const stopping = running.stop().then(() => slow.seen.push("stopped"));

  await enqueue(ctx.db, quick.task, { text: "quick" });
  await eventually(() => quick.seen.length > 0);
  expect(slow.seen).toEqual(["slow"]);
  release();
  await stopping;
  await drained(ctx);
});

test("a worker's jobs are freed once its heartbeat stops, and not before", async () => {
  const { ctx, run } = await testInstance();
  let release;
  const { task, service } = noting("note", () => new Promise((resolve) => (release = resolve)));
  await run(service);
  await enqueue(ctx.db, task, { text: "held" });
  await eventually(() => release);

  await beat(ctx.db, "another pool");
  expect(await queuedJobs(ctx)).toMatchObject([{ locked_by: expect.any(String) }]);
  await ctx.db.update(jobWorkers).set({ seenAt: sql`now() - interval '1 minute'` });
  await beat(ctx.db, "another pool");
  expect(await queuedJobs(ctx)).toMatchObject([{ locked_by: null }]);
  release();
});

test("the worker leaves signals to the server", async () => {
  const { run } = await testInstance();
  const listeners = () => ["SIGTERM", "SIGINT", "SIGHUP"].map((signal) => process.listenerCount(signal));
  const before = listeners();
  await run(noting().service);
  expect(listeners()).toEqual(before);
});

test("a listening lane takes no connection from requests", async () => {
  const { ctx, run } = await testInstance();
  const size = ctx.pool.options.max;
  await run(noting().service);
  const listening = "select from pg_stat_activity where datname = current_database() and query like 'LISTEN%'";
  await eventually(async () => (await ctx.pool.query(listening)).rowCount);
  const clients = await Promise.allSettled(Array.from({ length: size }, () => ctx.pool.connect()));
  for (const { value } of clients) value?.release();
  expect(clients.filter(({ status }) => status === "fulfilled")).toHaveLength(size);
});

/** A lane that is in the middle of one job. */
async function midJob() {
  const instance = await testInstance();
  let release;
  const { task, service } = noting("note", () => new Promise((resolve) => (release = resolve)));
  const running = await instance.run(service);
  await enqueue(instance.ctx.db, task, { text: "held" });
  await eventually(() => release);
  return { ...instance, running, release };
}

test("a job that ends during a stop has left the queue by the end of it", async () => {
  const { ctx, running, release } = await midJob();
  await ctx.pool.query(`
    create function slow() returns trigger language plpgsql as 'begin perform pg_sleep(0.2); return old; end';
    create trigger slow before delete on graphile_worker._private_jobs for each row execute function slow()`);
  const stopping = running.stop();
  release();
  await stopping;
  expect(await queuedJobs(ctx)).toEqual([]);
});

test("a job whose end cannot be noted stays queued, and the process lives", async () => {
  const { ctx, running, release, logged } = await midJob();
  await ctx.pool.query(`
    create function refuse() returns trigger language plpgsql as 'begin raise exception ''No''; end';
    create trigger refuse before delete on graphile_worker._private_jobs execute function refuse()`);
  release();
  await eventually(() => logged.join().includes("The job queue stopped"));
  await running.stop();
  expect(await queuedJobs(ctx)).toHaveLength(1);
});

test("a stop does not wait for a database that is starting up", async () => {
  const { ctx, run } = await testInstance();
  // A sequence counts the refusals, because it does not roll back.
  await ctx.pool.query(`
    create sequence refusals;
    create function refuse() returns trigger language plpgsql
      as 'begin perform nextval(''refusals''); raise cannot_connect_now; end';
    create trigger refuse before update on graphile_worker._private_jobs execute function refuse()`);
  const running = await run(noting().service);
  const refused = async () => (await ctx.pool.query("select from refusals where is_called")).rowCount;
  await eventually(refused);
  await expect(running.stop()).resolves.toBeUndefined();
  await ctx.pool.query("drop function refuse cascade");
});

test("a lane that starts while the database is away runs jobs once it is back", async () => {
  const { ctx, run, logged } = await testInstance();
  const { seen, task, service } = noting();
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  await ctx.pool.query("alter table graphile_worker._private_tasks rename to away");
  await run(service);
  await eventually(() => logged.join().includes("The job queue could not start"));
  await ctx.pool.query("alter table graphile_worker.away rename to _private_tasks");
  await enqueue(ctx.db, task, { text: "back" });
  vi.advanceTimersByTime(HEARTBEAT_MS);
  await drained(ctx);
  expect(seen).toEqual(["back"]);
});
