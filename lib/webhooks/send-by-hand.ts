import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { queueTest, sendAgain } from "@/lib/deliveries/queue";
import { getDelivery } from "./read-deliveries";
import { lockWebhook } from "./write-webhooks";

/** Whatever its state, and even if its webhook is off. */
export async function replayDelivery(ctx: Context, actor: Actor, id: string): Promise<void> {
  const { webhookId, event } = await getDelivery(ctx, actor, id);
  await change(ctx, actor, async (tx, record) => {
    const webhook = await lockWebhook(ctx, tx, actor, webhookId, "update");
    await sendAgain(ctx, tx, [id]);
    record("replay-webhook-event", { object: webhook, after: { delivery: id, event } });
  });
}

/** Resolves to the id of the delivery. */
export async function sendTest(ctx: Context, actor: Actor, webhookId: string): Promise<string> {
  return change(ctx, actor, async (tx, record) => {
    const webhook = await lockWebhook(ctx, tx, actor, webhookId, "update");
    const delivery = await queueTest(ctx, tx, actor, webhook);
    record("test-webhook", { object: webhook, after: { delivery } });
    return delivery;
  });
}
