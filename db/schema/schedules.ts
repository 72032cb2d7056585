import { boolean, integer, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { permissionId } from "./permissions";

/** The settings and the last run of each task in lib/schedules/registry.ts. */
export const schedules = pgTable("schedules", {
  name: text().primaryKey(),
  /** Counts edits, not runs. */
  version: integer().notNull().default(1),
  enabled: boolean().notNull().default(true),
  everyMinutes: integer().notNull(),
  /** The task's own settings. One that is absent has its default. */
  settings: jsonb().$type<Record<string, number>>().notNull().default({}),
  nextRunAt: time().notNull(),
  lastRunAt: time(),
  lastOutcome: text({ enum: ["succeeded", "failed"] }),
  /** What the run did, or why it failed. */
  lastResult: text(),
});

/** The expiry last announced for a permission. One that is extended is announced again when it next runs out. */
export const permissionExpiries = pgTable("permission_expiries", {
  permissionId: permissionId().primaryKey(),
  expiresAt: time().notNull(),
});

export type Schedule = typeof schedules.$inferSelect;
