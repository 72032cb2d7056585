import { and, eq, type SQL } from "drizzle-orm";
import { webhooks, type Webhook } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";
import type { Header } from "./schemas";
import { maskHeaders, openHeaders } from "./secrets";

/** A webhook as callers see it: without its secrets, and with its headers masked. */
export interface WebhookView extends Omit<Webhook, `sealed${string}`> {
  headers: Header[];
}

export const noWebhook = (): Refusal => new Refusal("webhook.not_found");

async function view(ctx: Context, webhook: Webhook): Promise<WebhookView> {
  const visible = Object.entries(webhook).filter(([column]) => !column.startsWith("sealed"));
  const { oldSecretExpiresAt } = webhook;
  return {
    ...(Object.fromEntries(visible) as Omit<WebhookView, "headers">),
    headers: maskHeaders(await openHeaders(ctx, webhook)),
    oldSecretExpiresAt: oldSecretExpiresAt && oldSecretExpiresAt > ctx.now() ? oldSecretExpiresAt : null,
  };
}

async function readOne(ctx: Context, actor: Actor, where: SQL | undefined): Promise<WebhookView> {
  const [row] = await ctx.db.select().from(webhooks).where(where);
  return view(ctx, authorizeRow(ctx, actor, row, "webhook", "read", noWebhook));
}

export function getWebhook(ctx: Context, actor: Actor, id: string): Promise<WebhookView> {
  return readOne(ctx, actor, eq(webhooks.id, id));
}

export async function getWebhookByName(ctx: Context, actor: Actor, orgId: string, name: string): Promise<WebhookView> {
  authorize(ctx, actor, orgId, "webhook", "read");
  return readOne(ctx, actor, and(eq(webhooks.orgId, orgId), eq(webhooks.name, name)));
}

export async function listWebhooks(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<WebhookView>> {
  authorize(ctx, actor, orgId, "webhook", "read");
  const { name, url, createdAt } = webhooks;
  const where = and(eq(webhooks.orgId, orgId), matching(query, { name, url }));
  const listing = { table: webhooks, where, sort: { name, url, createdAt }, newest: createdAt };
  const page = await readPage(ctx.db, ctx.db.select().from(webhooks).$dynamic(), listing, query);
  return { ...page, rows: await Promise.all(page.rows.map((row) => view(ctx, row))) };
}

export async function webhookChoices(ctx: Context, actor: Actor, orgId: string): Promise<Reference[]> {
  authorize(ctx, actor, orgId, "webhook", "read");
  const { id, name } = webhooks;
  return ctx.db.select({ id, name }).from(webhooks).where(eq(webhooks.orgId, orgId)).orderBy(name);
}
