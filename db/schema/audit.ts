import { bigint, index, jsonb, pgTable, text } from "drizzle-orm/pg-core";
import { time } from "./columns";

/** No foreign keys, and names copied in: an event outlives whatever it tells of. */
export const auditEvents = pgTable(
  "audit_events",
  {
    id: bigint({ mode: "number" }).primaryKey().generatedAlwaysAsIdentity(),
    orgId: text().notNull(),
    event: text().notNull(),
    at: time().notNull(),
    actorKind: text({ enum: ["user", "application", "anonymous", "system"] }).notNull(),
    actorId: text(),
    actorName: text().notNull(),
    ip: text(),
    objectKind: text().notNull(),
    objectId: text().notNull(),
    objectName: text().notNull(),
    before: jsonb().$type<Record<string, unknown>>(),
    after: jsonb().$type<Record<string, unknown>>(),
  },
  (table) => [
    index("audit_events_org").on(table.orgId, table.id),
    index("audit_events_object").on(table.objectId, table.id),
    index("audit_events_actor").on(table.actorId, table.id),
    index("audit_events_event").on(table.orgId, table.event, table.at),
    index("audit_events_time").on(table.orgId, table.at),
  ],
);

export type AuditEvent = typeof auditEvents.$inferSelect;
