import { Webhook as Signer } from "standardwebhooks";
import type { Delivery, Webhook } from "@/db/schema";
import type { Context } from "@/lib/context";
import { isRefusal } from "@/lib/refusal";

const TIMEOUT_MS = 15_000;
const RESPONSE_KEPT = 2000;

/** How an attempt went. It succeeded if there is no error. */
export type Outcome = Pick<Delivery, "lastRequest" | "lastStatusCode" | "lastResponse" | "lastError">;

/** Standard Webhooks' headers. While a rotation overlaps, both secrets sign. */
async function signedHeaders(ctx: Context, webhook: Webhook, id: string, body: string) {
  const now = ctx.now();
  const { sealedSecret, sealedOldSecret, oldSecretExpiresAt } = webhook;
  const overlaps = sealedOldSecret && oldSecretExpiresAt && oldSecretExpiresAt > now;
  const sealed = overlaps ? [sealedSecret, sealedOldSecret] : [sealedSecret];
  const secrets = await Promise.all(sealed.map((secret) => ctx.vault.open(secret)));
  return {
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
    "webhook-signature": secrets.map((secret) => new Signer(secret).sign(id, now, body)).join(" "),
  };
}

async function customHeaders(ctx: Context, { sealedHeaders }: Webhook): Promise<Record<string, string>> {
  if (!sealedHeaders) return {};
  const list = JSON.parse(await ctx.vault.open(sealedHeaders)) as { name: string; value: string }[];
  return Object.fromEntries(list.map(({ name, value }) => [name.toLowerCase(), value]));
}

/** The start of a reply, without the headers that some receivers echo, or the NUL that PostgreSQL cannot store. */
function excerpt(reply: string, secrets: string[]): string {
  const masked = secrets.filter(Boolean).reduce((text, secret) => text.replaceAll(secret, "***"), reply);
  return masked.slice(0, RESPONSE_KEPT).replaceAll("\0", "");
}

function complaint({ ok, status }: Response): string | null {
  if (ok) return null;
  if (status < 400)
    return `The receiver answered with a redirect (${status}), which is not followed. Use the final address.`;
  return `The receiver answered with status ${status}.`;
}

/** Makes one attempt. It throws only when `signal` aborts, which is no fault of the receiver's. */
export async function send(
  ctx: Context,
  webhook: Webhook,
  { id, body }: Pick<Delivery, "id" | "body">,
  signal: AbortSignal,
): Promise<Outcome> {
  let lastRequest: Outcome["lastRequest"] = null;
  try {
    const defaults = { "content-type": "application/json", "user-agent": "Gatehouse" };
    const custom = await customHeaders(ctx, webhook);
    const signed = await signedHeaders(ctx, webhook, id, body);
    const masked = Object.fromEntries(Object.keys(custom).map((name) => [name, "***"]));
    lastRequest = { url: webhook.url, headers: { ...defaults, ...masked, ...signed } };

    const headers = { ...defaults, ...custom, ...signed };
    const options = { method: "POST", headers, body, signal, redirect: "manual", timeoutMs: TIMEOUT_MS } as const;
    const reply = await ctx.outbound.fetch(webhook.url, options);
    const lastResponse = excerpt(await reply.text(), Object.values(custom));
    return { lastRequest, lastStatusCode: reply.status, lastResponse, lastError: complaint(reply) };
  } catch (error) {
    signal.throwIfAborted();
    // Any other error's message may quote a header's value.
    const lastError = isRefusal(error)
      ? error.message
      : "The request could not be made. Check the webhook's headers and secret.";
    return { lastRequest, lastStatusCode: null, lastResponse: null, lastError };
  }
}
