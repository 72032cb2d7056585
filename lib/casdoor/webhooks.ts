import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { Refusal } from "@/lib/refusal";
import { getWebhookByName, listWebhooks, type WebhookView } from "@/lib/webhooks/read-webhooks";
import { newWebhook, webhookPatch } from "@/lib/webhooks/schemas";
import { createWebhook, deleteWebhook, updateWebhook } from "@/lib/webhooks/write-webhooks";
import { texts } from "./references";
import { ADMIN_OWNER, checked, goObject, MASK, timeText, type ObjectId, type ObjectKind } from "./shapes";

const body = goObject({
  owner: z.string().optional(),
  organization: z.string().optional(),
  name: z.string().optional(),
  displayName: z.string().optional(),
  url: z.string().optional(),
  method: z.enum(["", "POST"], "Webhooks are sent with POST only.").optional(),
  contentType: z
    .string()
    .regex(/^(application\/json.*)?$/i, "Webhooks are sent as application/json only.")
    .optional(),
  headers: z.array(goObject({ name: z.string(), value: z.string().default("") })).optional(),
  events: texts,
  objectFields: texts,
  payloadFormat: z.string().optional(),
  isEnabled: z.boolean().optional(),
  maxRetries: z.number().optional(),
  retryInterval: z.number().optional(),
  secret: z.string().optional(),
  secretOverlap: z.number().optional(),
});

type Body = z.infer<typeof body>;

function present(owner: string, webhook: WebhookView): object {
  const { name, displayName, url, headers, events, objectFields, payloadFormat, maxRetries, retryInterval } = webhook;
  return {
    owner,
    name,
    createdTime: timeText(webhook.createdAt),
    displayName,
    organization: owner,
    url,
    method: "POST",
    contentType: "application/json",
    headers,
    events,
    objectFields,
    payloadFormat,
    singleOrgOnly: true,
    isEnabled: webhook.enabled,
    maxRetries,
    retryInterval,
    useExponentialBackoff: true,
    secret: MASK,
    oldSecretExpireTime: timeText(webhook.oldSecretExpiresAt),
  };
}

/** Casdoor's own webhooks are owned by `admin`, and name their organization in a field. */
function ownerOf({ owner, organization }: Body): string | undefined {
  return owner === ADMIN_OWNER && organization ? organization : owner || organization;
}

/** Go sends "" and 0 for what was never set. */
function translate(owner: string, input: Body): object {
  for (const [field, named] of Object.entries({ organization: input.organization, owner: ownerOf(input) })) {
    if (!named || named === owner) continue;
    const message = `${field}: A webhook belongs to the one organization it hears from, here "${owner}".`;
    throw new Refusal("input.invalid", { field, message });
  }
  return {
    ...input,
    enabled: input.isEnabled,
    payloadFormat: input.payloadFormat || undefined,
    retryInterval: input.retryInterval || undefined,
    secret: input.secret && input.secret !== MASK ? input.secret : undefined,
  };
}

export async function findWebhook(ctx: Context, actor: Actor, { owner, name }: ObjectId): Promise<WebhookView> {
  const org = await getOrganizationByName(ctx, actor, owner);
  return getWebhookByName(ctx, actor, org.id, name);
}

export const webhookKind: ObjectKind<Body> = {
  noun: "webhook",
  body,
  async list(ctx, actor, owner, query) {
    const org = await getOrganizationByName(ctx, actor, owner);
    const page = await listWebhooks(ctx, actor, org.id, query);
    return { ...page, rows: page.rows.map((webhook) => present(owner, webhook)) };
  },
  async get(ctx, actor, id) {
    return present(id.owner, await findWebhook(ctx, actor, id));
  },
  async add(ctx, actor, input) {
    const org = await getOrganizationByName(ctx, actor, ownerOf(input) ?? "");
    const draft = checked(newWebhook, { ...translate(org.name, input), orgId: org.id });
    const { secret } = await createWebhook(ctx, actor, draft);
    return draft.secret ? undefined : { secret };
  },
  async update(ctx, actor, id, input) {
    const webhook = await findWebhook(ctx, actor, id);
    return updateWebhook(ctx, actor, webhook.id, checked(webhookPatch, translate(id.owner, input)));
  },
  async remove(ctx, actor, id) {
    await deleteWebhook(ctx, actor, (await findWebhook(ctx, actor, id)).id);
  },
};
