import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { jobWorkers } from "@/db/schema";
import { testInstance } from "@/test/instance";
import { drained, eventually, queuedJobs } from "@/test/jobs";
import { enqueue } from "./enqueue";
import { beat, HEARTBEAT_MS } from "./heartbeat";
import { defineTask } from "./task";
import { worker } from "./worker";

const task = defineTask({ name: "idle", payload: z.null(), attempts: 2, run: async () => {} });

/** Queues a job as if `poolId` had fetched it that long ago. */
function lockedJob({ db }, poolId: string, ago: string) {
  return db.transaction(async (tx) => {
    await enqueue(tx, task, null);
    await tx.execute(`
      update graphile_worker._private_jobs set locked_by = '${poolId}', locked_at = now() - interval '${ago}'
      where locked_by is null`);
  });
}

test("the job of a pool that died before its first beat is freed, but not one of a pool that is new or alive", async () => {
  const { ctx } = await testInstance();
  await lockedJob(ctx, "dead", "1 minute");
  await lockedJob(ctx, "new", "0 seconds");
  await lockedJob(ctx, "alive", "1 hour");
  await beat(ctx.db, "alive");
  expect((await queuedJobs(ctx)).map((job) => job.locked_by)).toEqual([null, "new", "alive"]);
});

test("a job runs although the answer to its fetch was lost", async () => {
  const { ctx, run } = await testInstance();
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
  await run(worker({ name: "idle", concurrency: 1, tasks: [task] }));
  const [first] = await ctx.db.select().from(jobWorkers);
  await lockedJob(ctx, first.id, "1 minute");

  await eventually(async () => {
    vi.advanceTimersByTime(HEARTBEAT_MS);
    return (await ctx.db.$count(jobWorkers)) > 1;
  });
  await ctx.pool.query("update job_workers set seen_at = now() - interval '1 minute' where id = $1", [first.id]);
  vi.advanceTimersByTime(HEARTBEAT_MS);
  await drained(ctx);
});
