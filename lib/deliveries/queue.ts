import { randomUUID } from "node:crypto";
import { and, arrayOverlaps, eq, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { deliveries, organizations, webhooks, type Webhook } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { RecordedEvent } from "@/lib/changes/change";
import { instanceEvents } from "@/lib/changes/events";
import { withSubjects } from "@/lib/changes/subjects";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { BUILT_IN_ORGANIZATION } from "@/lib/organizations/schemas";
import { bodyOf } from "./body";
import { queueAttempts } from "./deliver";

const EVENTS_PER_BATCH = 1000;

type NewDelivery = Pick<typeof deliveries.$inferSelect, "id" | "orgId" | "webhookId" | "event" | "body">;

/** Queues each event for the webhooks that listen, in the caller's transaction. If none does, it costs one indexed read. */
export async function queueDeliveries(
  _ctx: Context,
  tx: Database,
  actor: Actor,
  at: Date,
  events: readonly RecordedEvent[],
): Promise<void> {
  const audienceOf = ({ event, object }: RecordedEvent) => (instanceEvents.includes(event) ? null : object.orgId);
  for (const audience of new Set(events.map(audienceOf))) {
    const own = events.filter((entry) => audienceOf(entry) === audience);
    const orgId = audience ?? (await builtInId(tx));
    const listeners = orgId ? await findListeners(tx, orgId, own) : [];
    if (listeners.length === 0) continue;

    const organization = audience && (await organizationName(tx, audience));
    const heard = own.filter(({ event }) => listeners.some((webhook) => webhook.events.includes(event)));
    for (let start = 0; start < heard.length; start += EVENTS_PER_BATCH) {
      const described = await withSubjects(tx, heard.slice(start, start + EVENTS_PER_BATCH));
      for (const webhook of listeners) {
        const rows = described
          .filter(({ event }) => webhook.events.includes(event))
          .map(({ event, object, subject }) => {
            const id = randomUUID();
            const body = bodyOf(id, webhook, {
              ...subject,
              event,
              organization: organization ?? object.name,
              actor,
              at,
            });
            return { id, orgId: webhook.orgId, webhookId: webhook.id, event, body };
          });
        await insertDeliveries(tx, rows, at);
      }
    }
  }
}

/** Sends these deliveries once more, whatever their state, with their ids and bodies and a full set of retries. */
export async function sendAgain(_ctx: Context, tx: Database, deliveryIds: readonly string[]): Promise<void> {
  const rows = await tx
    .update(deliveries)
    .set({ state: "pending", nextRetryAt: null, turn: sql`${deliveries.turn} + 1` })
    .where(sql`${deliveries.id} = any(${sql.param(deliveryIds)})`)
    .returning({ id: deliveries.id, webhookId: deliveries.webhookId, turn: deliveries.turn });
  await queueAttempts(tx, rows, { byHand: true });
}

/** Sends a `test` event to one webhook, even one that is off, and gives the delivery's id. */
export async function queueTest(
  ctx: Context,
  tx: Database,
  actor: Actor,
  webhook: Pick<Webhook, "id" | "orgId" | "name" | "objectFields" | "payloadFormat">,
): Promise<string> {
  const [id, at, event] = [randomUUID(), ctx.now(), "test"];
  const organization = await organizationName(tx, webhook.orgId);
  const object = { id: webhook.id, name: webhook.name };
  const body = bodyOf(id, webhook, { event, at, organization, actor, user: null, object });
  await insertDeliveries(tx, [{ id, orgId: webhook.orgId, webhookId: webhook.id, event, body }], at, true);
  return id;
}

/** Not cached, because a node with a stale cache would lose events. The lock keeps a deletion from failing the change. */
function findListeners(tx: Database, orgId: string, events: RecordedEvent[]) {
  const { id, objectFields, payloadFormat } = webhooks;
  const names = [...new Set(events.map(({ event }) => event))];
  return tx
    .select({ id, orgId: webhooks.orgId, events: webhooks.events, objectFields, payloadFormat })
    .from(webhooks)
    .where(and(eq(webhooks.orgId, orgId), webhooks.enabled, arrayOverlaps(webhooks.events, names)))
    .for("key share");
}

/** There is none until the first start has made it. */
export async function builtInId(tx: Database): Promise<string | undefined> {
  const { id, name } = organizations;
  const [found] = await tx.select({ id }).from(organizations).where(eq(name, BUILT_IN_ORGANIZATION));
  return found?.id;
}

async function organizationName(tx: Database, orgId: string): Promise<string> {
  return only(await tx.select({ name: organizations.name }).from(organizations).where(eq(organizations.id, orgId)))
    .name;
}

async function insertDeliveries(tx: Database, rows: NewDelivery[], createdAt: Date, byHand = false): Promise<void> {
  if (rows.length === 0) return;
  await tx.insert(deliveries).values(rows.map((row) => ({ ...row, createdAt })));
  const firstTurns = rows.map(({ id, webhookId }) => ({ id, webhookId, turn: 0 }));
  await queueAttempts(tx, firstTurns, { byHand });
}
