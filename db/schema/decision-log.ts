import { bigint, boolean, doublePrecision, index, integer, json, pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";
import { orgId } from "./organizations";
import type { Asked } from "./policy-tests";

/** An organization with no row here logs nothing. */
export const decisionLogSettings = pgTable("decision_log_settings", {
  orgId: orgId().primaryKey(),
  version: integer().notNull().default(1),
  mode: text({ enum: ["off", "denials", "all"] })
    .notNull()
    .default("off"),
  samplePercent: doublePrecision().notNull().default(100),
  /** How many entries were meant for the log and not written. */
  dropped: bigint({ mode: "number" }).notNull().default(0),
  lastDroppedAt: time(),
});

export const decisionLog = pgTable(
  "decision_log",
  {
    id: bigint({ mode: "number" }).generatedAlwaysAsIdentity(),
    /** Checking a foreign key would slow every write. Deleting an organization deletes its entries. */
    orgId: text().notNull(),
    at: time().notNull(),
    caller: text().notNull(),
    selector: json().$type<Asked>().notNull(),
    request: json().$type<unknown[]>().notNull(),
    allowed: boolean().notNull(),
    revision: bigint({ mode: "number" }).notNull(),
  },
  (table) => [
    index("decision_log_newest").on(table.orgId, table.id),
    index("decision_log_age").using("brin", table.at),
  ],
);

export type LoggedDecision = typeof decisionLog.$inferSelect;
