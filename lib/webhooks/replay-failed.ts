import { and, count, eq, gt, gte, sql, type SQL } from "drizzle-orm";
import { deliveries } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { sendAgain } from "@/lib/deliveries/queue";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { orNull } from "@/lib/refusal";
import { bulkReplay, type BulkReplay } from "./schemas";
import { lockWebhook } from "./write-webhooks";

const BATCH = 500;

function failed({ orgId, webhookId, since }: BulkReplay): SQL | undefined {
  return and(
    eq(deliveries.orgId, orgId),
    webhookId ? eq(deliveries.webhookId, webhookId) : undefined,
    eq(deliveries.state, "failed"),
    gte(sql`coalesce(${deliveries.lastAttemptAt}, ${deliveries.createdAt})`, new Date(since).toISOString()),
  );
}

/** Goes by id, so that a delivery which fails again meanwhile is not replayed twice. */
function replayBatch(ctx: Context, actor: Actor, input: BulkReplay, afterId: string): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const webhook = await lockWebhook(ctx, tx, actor, input.webhookId, "update");
    const rows = await tx
      .select({ id: deliveries.id })
      .from(deliveries)
      .where(and(failed(input), gt(deliveries.id, afterId)))
      .orderBy(deliveries.id)
      .limit(BATCH);
    const ids = rows.map(({ id }) => id);
    if (ids.length === 0) return ids;
    await sendAgain(ctx, tx, ids);
    record("replay-webhook-event", { object: webhook, after: { failedSince: input.since, deliveries: ids.length } });
    return ids;
  });
}

export const replayFailedJob = defineJob({
  name: "replay-failed-deliveries",
  input: bulkReplay,
  async run(ctx, actor, input, report) {
    authorize(ctx, actor, input.orgId, "webhook", "update");
    const affected = await ctx.db
      .select({ webhookId: deliveries.webhookId, failures: count() })
      .from(deliveries)
      .where(failed(input))
      .groupBy(deliveries.webhookId);
    const total = affected.reduce((sum, { failures }) => sum + failures, 0);

    let done = 0;
    for (const { webhookId } of affected) {
      let afterId: string | undefined = "";
      while (afterId !== undefined) {
        // A webhook that has been deleted meanwhile has nothing left to replay.
        const ids: string[] = (await orNull(replayBatch(ctx, actor, { ...input, webhookId }, afterId))) ?? [];
        done += ids.length;
        report({ done, total, step: "Queueing deliveries" });
        afterId = ids[BATCH - 1];
      }
    }
    if (done === 0) return { summary: "No delivery has failed since then." };
    return {
      summary: `Queued ${done.toLocaleString("en")} ${done === 1 ? "delivery" : "deliveries"} to be sent again.`,
    };
  },
});

/** Resolves to the id of the job. */
export async function replayFailed(ctx: Context, actor: Actor, input: BulkReplay): Promise<string> {
  authorize(ctx, actor, input.orgId, "webhook", "update");
  return startJob(ctx, actor, input.orgId, replayFailedJob, input);
}
