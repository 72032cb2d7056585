import { eq } from "drizzle-orm";
import { auditEvents, type AuditEvent } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import { events, type EventEntry } from "@/lib/changes/events";
import type { Context } from "@/lib/context";
import { readPage } from "@/lib/lists/paging";
import type { Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { filtered } from "./filter";
import type { AuditQuery } from "./schemas";

/** An event, with the parts of its sentence: "<who> <phrase> <what>". */
export interface AuditEntry extends AuditEvent {
  who: string;
  phrase: string;
  what: string;
}

// The log may hold events that this version's catalogue does not.
const catalogue: Record<string, EventEntry | undefined> = events;

function describe(row: AuditEvent): AuditEntry {
  const who = { anonymous: "Someone", system: "Gatehouse", user: row.actorName, application: row.actorName };
  return { ...row, who: who[row.actorKind], phrase: catalogue[row.event]?.phrase ?? row.event, what: row.objectName };
}

/** An organization's events, newest first unless the query sorts them. */
export async function listAudit(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: AuditQuery,
): Promise<Page<AuditEntry>> {
  authorize(ctx, actor, orgId, "audit", "read");
  const { id, event, actorName, ip } = auditEvents;
  const where = filtered(orgId, query);
  // Ids rise with time, and unlike the time they never tie.
  const listing = { table: auditEvents, where, sort: { at: id, actor: actorName, event, ip }, newest: id };
  const page = await readPage(ctx.db, ctx.db.select().from(auditEvents).$dynamic(), listing, query);
  return { ...page, rows: page.rows.map(describe) };
}

export async function getAuditEntry(ctx: Context, actor: Actor, id: number): Promise<AuditEntry> {
  const [row] = Number.isSafeInteger(id) ? await ctx.db.select().from(auditEvents).where(eq(auditEvents.id, id)) : [];
  return describe(authorizeRow(ctx, actor, row, "audit", "read", () => new Refusal("event.not_found")));
}
