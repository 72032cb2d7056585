import { and, eq, sql } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/db/connect";
import { deliveries, webhooks, type Delivery } from "@/db/schema";
import type { Context } from "@/lib/context";
import { enqueueAll } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { send } from "./send";

const attemptSchema = z.object({
  id: z.string(),
  /** The job is void once the delivery has moved on to another turn. */
  turn: z.int(),
  /** How many attempts have failed since the delivery was queued or replayed. */
  failures: z.int(),
  /** A replay or a test, which goes out even if the webhook is off. */
  byHand: z.boolean(),
});

const LONGEST_BACKOFF_SECONDS = 3600;

/** Seconds before the next try: the interval, doubling with each failure up to an hour. */
export function backoff(retryInterval: number, failures: number): number {
  return Math.max(retryInterval, Math.min(retryInterval * 2 ** (failures - 1), LONGEST_BACKOFF_SECONDS));
}

async function deliver(ctx: Context, attempt: z.infer<typeof attemptSchema>, signal: AbortSignal): Promise<void> {
  const { id, turn, byHand } = attempt;
  const current = and(eq(deliveries.id, id), eq(deliveries.turn, turn));
  const [found] = await ctx.db
    .select({ body: deliveries.body, webhook: webhooks })
    .from(deliveries)
    .innerJoin(webhooks, eq(webhooks.id, deliveries.webhookId))
    .where(current);
  if (!found) return;

  const { body, webhook } = found;
  const movedOn = { turn: turn + 1, nextRetryAt: null };
  if (!webhook.enabled && !byHand) {
    const lastError = "The webhook was switched off before this could be delivered. Replay it to send it.";
    await ctx.db
      .update(deliveries)
      .set({ ...movedOn, state: "failed", lastError })
      .where(current);
    return;
  }

  // No connection to the database is held while the receiver takes its time.
  const lastAttemptAt = ctx.now();
  const outcome = await send(ctx, webhook, { id, body }, signal);
  const tried = { ...movedOn, ...outcome, lastAttemptAt, attempts: sql`${deliveries.attempts} + 1` };
  if (!outcome.lastError || attempt.failures >= webhook.maxRetries) {
    await ctx.db
      .update(deliveries)
      .set({ ...tried, state: outcome.lastError ? "failed" : "success" })
      .where(current);
    return;
  }

  const failures = attempt.failures + 1;
  const runAt = new Date(ctx.now().getTime() + backoff(webhook.retryInterval, failures) * 1000);
  await ctx.db.transaction(async (tx) => {
    const waiting = await tx
      .update(deliveries)
      .set({ ...tried, state: "retrying", nextRetryAt: runAt })
      .where(current)
      .returning({ id: deliveries.id, webhookId: deliveries.webhookId, turn: deliveries.turn });
    await queueAttempts(tx, waiting, { failures, runAt });
  });
}

// A receiver's failure is not the job's: these attempts are for a worker that dies, or a database that is away.
export const deliverTask = defineTask({ name: "deliver-webhook", payload: attemptSchema, attempts: 25, run: deliver });

/** Queues the next attempt of each delivery, in place of a retry that is waiting. */
export async function queueAttempts(
  tx: Database,
  rows: Pick<Delivery, "id" | "webhookId" | "turn">[],
  { failures = 0, byHand = false, runAt }: { failures?: number; byHand?: boolean; runAt?: Date },
): Promise<void> {
  const jobs = rows.map(({ id, webhookId, turn }) => ({
    payload: { id, turn, failures, byHand },
    key: turn > 0 ? `delivery/${id}` : undefined,
    group: webhookId,
    runAt,
  }));
  await enqueueAll(tx, deliverTask, jobs);
}
