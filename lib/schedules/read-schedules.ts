import { sql } from "drizzle-orm";
import { schedules } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { registry, settingsOf } from "./registry";
import { runScheduleTask, seriesOf } from "./run-schedule";
import { scheduleName, type ScheduleView } from "./schemas";

export async function listSchedules(ctx: Context, actor: Actor): Promise<ScheduleView[]> {
  authorize(ctx, actor, null, "system", "read");
  // The queue is read first, so a run that has left it has its result stored.
  const { rows: live } = await ctx.db.execute<{ series: string; running: boolean }>(sql`
    select queue_name as series, bool_or(locked_at is not null) as running
    from graphile_worker.jobs
    where task_identifier = ${runScheduleTask.name} and (attempts < max_attempts or locked_at is not null)
    group by queue_name`);
  const rows = await ctx.db.select().from(schedules);

  return scheduleName.options.map((name) => {
    const { title, description, everyMinutes, settings } = registry[name];
    const row = rows.find((each) => each.name === name);
    const job = live.find(({ series }) => series === seriesOf(name));
    const values = settingsOf(name, row?.settings ?? {});
    const enabled = row?.enabled ?? true;
    return {
      name,
      title,
      description,
      version: row?.version ?? 1,
      enabled,
      everyMinutes: row?.everyMinutes ?? everyMinutes,
      settings: settings.map((setting) => ({ ...setting, value: values[setting.name] })),
      activity: job ? (job.running ? "running" : "queued") : "idle",
      nextRunAt: enabled ? (row?.nextRunAt ?? ctx.now()) : null,
      lastRunAt: row?.lastRunAt ?? null,
      lastOutcome: row?.lastOutcome ?? null,
      lastResult: row?.lastResult ?? null,
    };
  });
}
