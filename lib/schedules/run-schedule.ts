import { eq } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/db/connect";
import { schedules, type Schedule } from "@/db/schema";
import { only } from "@/lib/database-errors";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { registry, settingsOf } from "./registry";
import { scheduleName, type ScheduleName } from "./schemas";

export const runScheduleTask = defineTask({
  name: "run-schedule",
  payload: z.object({ name: scheduleName }),
  // For a node that stops or dies partway. A run that fails is recorded, and waits for its next turn.
  attempts: 3,
  async run(ctx, { name }, signal) {
    const row = eq(schedules.name, name);
    const { settings } = only(await ctx.db.select().from(schedules).where(row));
    const lastRunAt = ctx.now();
    let outcome: Pick<Schedule, "lastOutcome" | "lastResult">;
    try {
      const lastResult = await registry[name].run(ctx, settingsOf(name, settings), signal);
      outcome = { lastOutcome: "succeeded", lastResult };
    } catch (err) {
      if (signal.aborted) throw err;
      ctx.log.error({ err, task: name }, "A scheduled task failed");
      outcome = { lastOutcome: "failed", lastResult: reason(err) };
    }
    await ctx.db
      .update(schedules)
      .set({ lastRunAt, ...outcome })
      .where(row);
  },
});

/** The innermost cause: the error around a failed query quotes its parameters. */
function reason(error: unknown): string {
  if (!(error instanceof Error)) return "The log says why.";
  return error.cause ? reason(error.cause) : error.message;
}

export function seriesOf(name: ScheduleName): string {
  return `schedule:${name}`;
}

/** Runs of one task never overlap, and at most one waits. */
export async function queueRun(tx: Database, name: ScheduleName): Promise<void> {
  await enqueue(tx, runScheduleTask, { name }, { key: seriesOf(name), series: seriesOf(name) });
}
