import { sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { z } from "zod";
import { jobWorkers } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { drained, eventually, queuedJobs } from "@/test/jobs";
import { enqueue } from "./enqueue";
import { beat } from "./heartbeat";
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
