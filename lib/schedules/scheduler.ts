import { eq } from "drizzle-orm";
import { schedules } from "@/db/schema";
import type { Context } from "@/lib/context";
import type { Health, Service } from "@/lib/services";
import { lockSchedule, minutesAfter } from "./registry";
import { queueRun } from "./run-schedule";
import { scheduleName, type ScheduleName } from "./schemas";

const TICK_MS = 15_000;

/**
 * Queues the tasks that are due, and resolves to their names. Every node does this: the first to lock a task's row
 * moves its next run on, so the others find nothing due. Turns missed while no node ran become one run.
 */
export async function queueDue(ctx: Context): Promise<ScheduleName[]> {
  const queued: ScheduleName[] = [];
  for (const name of scheduleName.options) {
    await ctx.db.transaction(async (tx) => {
      const now = ctx.now();
      const { enabled, everyMinutes, nextRunAt } = await lockSchedule(tx, name, now);
      if (!enabled || nextRunAt > now) return;
      await tx
        .update(schedules)
        .set({ nextRunAt: minutesAfter(now, everyMinutes) })
        .where(eq(schedules.name, name));
      await queueRun(tx, name);
      queued.push(name);
    });
  }
  return queued;
}

export const scheduler: Service = {
  name: "scheduler",
  optional: true,
  async start(ctx) {
    let health: Health = { ok: true };
    async function tick(): Promise<void> {
      try {
        await queueDue(ctx);
        health = { ok: true };
      } catch (err) {
        if (health.ok) ctx.log.warn({ err }, "Scheduled tasks were not queued");
        health = { ok: false, detail: "Tasks that are due cannot be queued. The log says why." };
      }
    }

    let ticking = tick();
    await ticking;
    const timer = setInterval(() => (ticking = ticking.then(tick)), TICK_MS).unref();
    return {
      health: () => health,
      async stop() {
        clearInterval(timer);
        await ticking;
      },
    };
  },
};
