import { and, eq, getTableColumns, inArray, sql } from "drizzle-orm";
import { deliveries, webhooks, type Delivery } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { DeliveryQuery } from "./schemas";

/** `webhook` and `organization` are names. */
export type DeliveryView = Delivery & { webhook: string; organization: string };

export type DeliverySummary = Omit<DeliveryView, "body" | "lastRequest">;

const { body, lastRequest, ...columns } = getTableColumns(deliveries);
// Written out, because Drizzle leaves the table's name off columns in a query of one table.
const summary = {
  ...columns,
  webhook: sql<string>`(select hook.name from webhooks hook where hook.id = deliveries.webhook_id)`,
  organization: sql<string>`(select org.name from organizations org where org.id = deliveries.org_id)`,
};

export const noDelivery = (): Refusal => new Refusal("delivery.not_found");

export async function getDelivery(ctx: Context, actor: Actor, id: string): Promise<DeliveryView> {
  const [row] = await ctx.db
    .select({ ...summary, body, lastRequest })
    .from(deliveries)
    .where(eq(deliveries.id, id));
  return authorizeRow(ctx, actor, row, "webhook", "read", noDelivery);
}

export async function listDeliveries(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery & DeliveryQuery,
): Promise<Page<DeliverySummary>> {
  authorize(ctx, actor, orgId, "webhook", "read");
  const { id, event, state, createdAt, webhookId } = deliveries;
  const named = (name: string) =>
    ctx.db
      .select({ id: webhooks.id })
      .from(webhooks)
      .where(and(eq(webhooks.orgId, orgId), eq(webhooks.name, name)));
  const where = and(
    eq(deliveries.orgId, orgId),
    query.webhook ? inArray(webhookId, named(query.webhook)) : undefined,
    query.state && eq(state, query.state),
    matching(query, { name: id, eventType: event }),
  );
  const listing = { table: deliveries, where, sort: { eventType: event, state, createdAt }, newest: createdAt };
  return readPage(ctx.db, ctx.db.select(summary).from(deliveries).$dynamic(), listing, query);
}
