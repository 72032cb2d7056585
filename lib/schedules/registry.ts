import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { schedules, type Schedule } from "@/db/schema";
import { only } from "@/lib/database-errors";
import { expirePermissions } from "./expire-permissions";
import { expireSessions } from "./expire-sessions";
import { prune } from "./prune";
import type { ScheduledTask } from "./scheduled-task";
import type { ScheduleName, SettingName } from "./schemas";

/** Every scheduled task. The database holds their settings, and never anything to run. */
export const registry: Record<ScheduleName, ScheduledTask> = {
  "expire-sessions": expireSessions,
  "expire-permissions": expirePermissions,
  prune,
};

/** Locks a task's row. A task that has none yet gets its defaults, and is due at once. */
export async function lockSchedule(tx: Database, name: ScheduleName, now: Date): Promise<Schedule> {
  const { everyMinutes } = registry[name];
  await tx.insert(schedules).values({ name, everyMinutes, nextRunAt: now }).onConflictDoNothing();
  return only(await tx.select().from(schedules).where(eq(schedules.name, name)).for("update"));
}

/** A value for each of the task's own settings: the stored one, or else its default. */
export function settingsOf(name: ScheduleName, stored: Schedule["settings"]): Record<SettingName, number> {
  const entries = registry[name].settings.map((setting) => [setting.name, stored[setting.name] ?? setting.initial]);
  return Object.fromEntries(entries) as Record<SettingName, number>;
}

export function minutesAfter(time: Date, minutes: number): Date {
  return new Date(time.getTime() + minutes * 60_000);
}
