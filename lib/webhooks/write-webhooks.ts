import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { webhooks, type Webhook } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, can, type Action } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import { instanceEvents } from "@/lib/changes/events";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { builtInId } from "@/lib/deliveries/queue";
import { Refusal } from "@/lib/refusal";
import { guardSecret } from "@/lib/sign-in/sensitive";
import { noWebhook } from "./read-webhooks";
import type { NewWebhook, Rotation, WebhookPatch } from "./schemas";
import { generateSecret, rotated, sealHeaders } from "./secrets";

const conflicts = {
  webhooks_name: () => new Refusal("webhook.name_taken", { field: "name" }),
  webhooks_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

/** The weaker lock, so that sign-ins go on queueing deliveries for the webhook meanwhile. */
export async function lockWebhook(
  ctx: Context,
  tx: Database,
  actor: Actor,
  id: string,
  action: Action,
): Promise<Webhook> {
  const [row] = await tx.select().from(webhooks).where(eq(webhooks.id, id)).for("no key update");
  return authorizeRow(ctx, actor, row, "webhook", action, noWebhook);
}

/** An admin of `built-in` may not list the other organizations, so may not have them sent anywhere either. */
async function authorizeEvents(ctx: Context, tx: Database, actor: Actor, { orgId, events }: Webhook): Promise<void> {
  const event = events.find((name) => instanceEvents.includes(name));
  if (!event || can(ctx, actor, null, "organization", "read") || orgId !== (await builtInId(tx))) return;
  const message = `Only an owner can set up a webhook that hears ${event}, which tells of other organizations.`;
  throw new Refusal("access.denied", { field: "events", message });
}

/** The secret in the result cannot be read again. */
export async function createWebhook(
  ctx: Context,
  actor: Actor,
  { secret = generateSecret(), headers, ...settings }: NewWebhook,
): Promise<{ id: string; name: string; secret: string }> {
  authorize(ctx, actor, settings.orgId, "webhook", "create");
  const sealedHeaders = await sealHeaders(ctx, { url: settings.url, sealedHeaders: null }, { headers });
  const row = { ...settings, sealedHeaders, sealedSecret: await ctx.vault.seal(secret) };
  return change(ctx, actor, async (tx, record) => {
    const after = only(await onViolation(tx.insert(webhooks).values(row).returning(), conflicts));
    await authorizeEvents(ctx, tx, actor, after);
    record("add-webhook", { object: after, after });
    return { id: after.id, name: after.name, secret };
  });
}

/** Resolves to whether anything changed. */
export async function updateWebhook(
  ctx: Context,
  actor: Actor,
  id: string,
  { headers, secret, secretOverlap, ...settings }: WebhookPatch,
): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lockWebhook(ctx, tx, actor, id, "update");
    const fields = edits(before, {
      ...settings,
      ...(await rotated(ctx, before, { secret, secretOverlap })),
      sealedHeaders: await sealHeaders(ctx, before, { url: settings.url, headers }),
    });
    if (!fields) return false;
    const update = tx
      .update(webhooks)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(webhooks.id, id));
    const after = only(await onViolation(update.returning(), conflicts));
    await authorizeEvents(ctx, tx, actor, after);
    if (fields.sealedSecret) await guardSecret(ctx, tx, actor, `The webhook ${after.name} has a new signing secret.`);
    record("update-webhook", { object: after, before, after });
    return true;
  });
}

export async function rotateSecret(
  ctx: Context,
  actor: Actor,
  id: string,
  { secret = generateSecret(), secretOverlap }: Rotation,
): Promise<{ secret: string }> {
  if (await updateWebhook(ctx, actor, id, { secret, secretOverlap })) return { secret };
  throw new Refusal("input.invalid", { field: "secret", message: "This is the current secret. Enter another." });
}

/** Its deliveries go with it, sent or not. */
export async function deleteWebhook(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lockWebhook(ctx, tx, actor, id, "delete");
    await tx.delete(webhooks).where(eq(webhooks.id, id));
    record("delete-webhook", { object: before, before });
  });
}
