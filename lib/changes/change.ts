import type { Database } from "@/db/connect";
import { auditEvents } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { queueDeliveries } from "@/lib/deliveries/queue";
import { notify } from "@/lib/notifications/notify";
import { SUBSCRIPTIONS_CHANNEL } from "@/lib/opt-in-events/buffer";
import { writeRevisions } from "@/lib/policies/write-revisions";
import { overrideEvents, refuseBrokenTests } from "@/lib/previews/gate";
import { events, type EventName } from "./events";
import { snapshot } from "./snapshot";

export interface EventDetails {
  /** What the event is about. The event belongs to this object's organization. */
  object: { id: string; orgId: string; name: string };
  /** The id of the person concerned, where the object is not a user. */
  userId?: string;
  before?: object;
  after?: object;
}

export interface RecordedEvent extends EventDetails {
  event: EventName;
}

export type RecordEvent = (event: EventName, details: EventDetails) => void;

/** The one way to write: `work`, the events it records and the policy revisions they imply commit together, or not at all. */
export async function change<T>(
  ctx: Context,
  actor: Actor,
  work: (tx: Database, record: RecordEvent) => Promise<T>,
): Promise<T> {
  const recorded: RecordedEvent[] = [];
  if (ctx.enclosingChange) {
    const value = await ctx.db.transaction((tx) => work(tx, (event, details) => recorded.push({ event, ...details })));
    for (const { event, ...details } of recorded) ctx.enclosingChange(event, details);
    return value;
  }
  const concerns = (...kinds: string[]): boolean => recorded.some(({ event }) => kinds.includes(events[event].object));
  const { result, revisions } = await ctx.db.transaction(async (tx) => {
    const value = await work(tx, (event, details) => recorded.push({ event, ...details }));
    recorded.push(...(await overrideEvents(ctx, tx, actor, recorded)));
    const at = ctx.now();
    await writeAudit(tx, actor, at, recorded);
    await queueDeliveries(ctx, tx, actor, at, recorded);
    if (concerns("webhook")) await notify(tx, SUBSCRIPTIONS_CHANNEL, "");
    // No write may follow this step: see writeRevisions.
    const written = await writeRevisions(tx, actor, at, recorded);
    await refuseBrokenTests(ctx, tx, actor, recorded);
    return { result: value, revisions: written };
  });
  for (const { event } of recorded) ctx.eventCounts.set(event, (ctx.eventCounts.get(event) ?? 0) + 1);
  if (concerns("application", "organization")) ctx.clients.clear();
  if (concerns("signing-key", "organization")) ctx.keyring.clear();
  if (concerns("webhook")) await ctx.optInEvents.refresh();
  await ctx.policies.committed(actor, revisions);
  return result;
}

// PostgreSQL takes 65,535 parameters in one statement.
const ROWS_PER_INSERT = 1000;

async function writeAudit(tx: Database, actor: Actor, at: Date, recorded: RecordedEvent[]): Promise<void> {
  for (let start = 0; start < recorded.length; start += ROWS_PER_INSERT) {
    await tx.insert(auditEvents).values(
      recorded.slice(start, start + ROWS_PER_INSERT).map(({ event, object, before, after }) => ({
        orgId: object.orgId,
        event,
        at,
        actorKind: actor.kind,
        actorId: "id" in actor ? actor.id : null,
        actorName: actor.name,
        ip: actor.ip,
        objectKind: events[event].object,
        objectId: object.id,
        objectName: object.name,
        ...snapshot(before, after),
      })),
    );
  }
}
