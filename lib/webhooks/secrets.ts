import { randomBytes } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import type { Webhook } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { DAY_SECONDS, KEPT, type Header, type Rotation } from "./schemas";

type Headed = Pick<Webhook, "url" | "sealedHeaders">;

export function generateSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}

/** The columns that make `secret` the current one. There are none if it is already. */
export async function rotated(
  ctx: Context,
  { sealedSecret }: Webhook,
  { secret, secretOverlap = DAY_SECONDS }: Rotation,
): Promise<Partial<Webhook>> {
  if (!secret || secret === (await ctx.vault.open(sealedSecret))) return {};
  const overlaps = secretOverlap > 0;
  return {
    sealedSecret: await ctx.vault.seal(secret),
    sealedOldSecret: overlaps ? sealedSecret : null,
    oldSecretExpiresAt: overlaps ? new Date(ctx.now().getTime() + secretOverlap * 1000) : null,
  };
}

export async function openHeaders(ctx: Context, { sealedHeaders }: Headed): Promise<Header[]> {
  return sealedHeaders ? (JSON.parse(await ctx.vault.open(sealedHeaders)) as Header[]) : [];
}

export function maskHeaders(headers: Header[]): Header[] {
  return headers.map(({ name }) => ({ name, value: KEPT }));
}

/**
 * The `sealedHeaders` of a webhook after an edit. A stored value is kept only while the address is: otherwise anyone
 * who may edit a webhook could read it off a server of their own.
 */
export async function sealHeaders(
  ctx: Context,
  before: Headed,
  { url = before.url, headers }: { url?: string; headers?: Header[] },
): Promise<string | null> {
  const stored = await openHeaders(ctx, before);
  const next = (headers ?? maskHeaders(stored)).map(({ name, value }) => {
    if (value !== KEPT) return { name, value };
    const kept = stored.find((header) => header.name.toLowerCase() === name.toLowerCase());
    if (kept && url === before.url) return { name, value: kept.value };
    const message = kept
      ? `The address has changed. Enter the value of ${name} again, or remove that header.`
      : `Enter a value for ${name}.`;
    throw new Refusal("webhook.header_needed", { field: "headers", message });
  });
  // Sealing is random, so sealing the same headers again would look like a change.
  if (isDeepStrictEqual(next, stored)) return before.sealedHeaders;
  return next.length > 0 ? ctx.vault.seal(JSON.stringify(next)) : null;
}
