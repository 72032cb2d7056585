import { expect, test } from "vitest";
import { z } from "zod";
import { testInstance } from "@/test/instance";
import { queuedJobs } from "@/test/jobs";
import { enqueue } from "./enqueue";
import { beat } from "./heartbeat";
import { defineTask } from "./task";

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
