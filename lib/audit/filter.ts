import { and, eq, gte, lt, or, sql, type SQL } from "drizzle-orm";
import { auditEvents } from "@/db/schema";
import { matching } from "@/lib/lists/paging";
import type { AuditFilter } from "./schemas";

const { orgId, at, event, actorKind, actorId, actorName, objectKind, objectId, objectName, ip } = auditEvents;

/** Whom Casdoor's record names. */
const user = sql`case when ${actorKind} = 'anonymous' or ${event} = 'set-password' then ${objectName} else ${actorName} end`;

/** The events of one organization that pass every part of the filter. */
export function filtered(org: string, filter: AuditFilter & { field?: string }): SQL | undefined {
  return and(
    eq(orgId, org),
    filter.person ? or(eq(actorId, filter.person), eq(objectId, filter.person)) : undefined,
    filter.object ? eq(objectId, filter.object) : undefined,
    filter.kind ? eq(objectKind, filter.kind) : undefined,
    filter.event ? eq(event, filter.event) : undefined,
    filter.from ? gte(at, new Date(filter.from)) : undefined,
    filter.to ? lt(at, new Date(filter.to)) : undefined,
    matching(filter, { actorName, objectName, event, ip, user }),
  );
}
