import { z } from "zod";
import { events } from "@/lib/changes/events";
import { listQuery } from "@/lib/lists/schemas";
import { displayName, id, line, name, version } from "@/lib/schemas";

/** What a stored header's value reads as. Written back, it means "keep it". */
export const KEPT = "***";

export const DAY_SECONDS = 86_400;

function whole(min: number, max: number): z.ZodCoercedNumber {
  const message = `Enter a whole number from ${min} to ${max}.`;
  return z.coerce.number(message).int(message).min(min, message).max(max, message);
}

const url = line(2000)
  .refine(
    (text) => /^https?:\/\//i.test(text) && URL.canParse(text),
    "Enter an address that starts with https:// or http://.",
  )
  .refine((text) => {
    const address = URL.parse(text);
    return !address?.username && !address?.password;
  }, "Take the credentials out of the address, and send them in an Authorization header.");

/** Gatehouse or the connection sets these. */
const RESERVED =
  /^(webhook-(id|timestamp|signature)|host|content-(length|encoding)|transfer-encoding|connection|keep-alive|upgrade|expect|te|trailer)$/i;

const header = z.object({
  name: z
    .string()
    .trim()
    .regex(/^[\w!#$%&'*+.^`|~-]{1,100}$/, "Write a header's name with letters, digits and hyphens, like X-Api-Key.")
    .refine((text) => !RESERVED.test(text), { error: ({ input }) => `Gatehouse sets ${String(input)} itself.` }),
  value: z
    .string()
    .trim()
    .regex(/^[\x20-\x7e]{0,4000}$/, "A header's value is one line of at most 4,000 ASCII characters."),
});

export type Header = z.infer<typeof header>;

export const headers = z
  .array(header)
  .max(20, "Use at most 20 headers.")
  .refine((list) => new Set(list.map(({ name }) => name.toLowerCase())).size === list.length, "Name each header once.");

/** Standard Webhooks asks for 24 to 64 bytes. */
export const secret = z
  .string()
  .trim()
  .refine((text) => {
    const key = /^whsec_([A-Za-z\d+/]+={0,2})$/.exec(text)?.[1];
    if (!key || key.length % 4 !== 0) return false;
    const bytes = atob(key).length;
    return bytes >= 24 && bytes <= 64;
  }, "Write the secret as whsec_ followed by 24 to 64 bytes in base64, or leave it out to have one made.");

const event = z.string().refine((text) => Object.hasOwn(events, text), {
  error: ({ input }) => `There is no event named "${String(input)}".`,
});

const distinct = (list: string[]): string[] => [...new Set(list)];

export const settings = z.object({
  name,
  displayName,
  url,
  enabled: z.boolean(),
  events: z.array(event).transform(distinct),
  objectFields: z
    .array(line(100).min(1, "Name a field."))
    .max(200, "Name at most 200 fields.")
    .transform((list) => (list.length === 0 || list.includes("All") ? ["All"] : distinct(list))),
  payloadFormat: z.enum(["event", "record"], 'Choose "event" or "record".'),
  maxRetries: whole(0, 20),
  retryInterval: whole(1, DAY_SECONDS),
  headers,
});

export const newWebhook = settings.partial().extend({ orgId: id, name, url, secret: secret.optional() });

export type NewWebhook = z.infer<typeof newWebhook>;

/** Without a `secret` one is generated. The one it replaces signs as well for `secretOverlap` seconds. */
export const rotation = z.object({ secret: secret.optional(), secretOverlap: whole(0, 30 * DAY_SECONDS).optional() });

export type Rotation = z.infer<typeof rotation>;

export const webhookPatch = settings.partial().extend({ version, ...rotation.shape });

export type WebhookPatch = z.infer<typeof webhookPatch>;

export const deliveryState = z.enum(["pending", "success", "retrying", "failed"]);

export type DeliveryState = z.infer<typeof deliveryState>;

/** `webhook` is a webhook's name. */
export const deliveryQuery = listQuery.extend({
  webhook: name.optional().catch(undefined),
  state: deliveryState.optional().catch(undefined),
});

export type DeliveryQuery = z.infer<typeof deliveryQuery>;

export const bulkReplay = z.object({
  orgId: id,
  /** Empty for every webhook of the organization. */
  webhookId: z.string().max(200).default(""),
  since: z.iso.datetime({ offset: true, error: "Choose a date and time." }),
});

export type BulkReplay = z.infer<typeof bulkReplay>;
