import { and, eq } from "drizzle-orm";
import { applications, keyPairs, mailServers, providers, webhooks } from "@/db/schema";
import type { Context } from "@/lib/context";
import { openHeaders } from "@/lib/webhooks/secrets";
import type { Row } from "./layout";

/** The fields that the API masks in a row, in the clear. */
export type Unmask = (ctx: Context, orgId: string, row: Row) => Promise<Row>;

const open = async (ctx: Context, sealed: string | null | undefined): Promise<string> =>
  sealed ? ctx.vault.open(sealed) : "";

export const applicationSecret: Unmask = async (ctx, _orgId, { name }) => {
  const [found] = await ctx.db
    .select()
    .from(applications)
    .where(eq(applications.name, String(name)));
  return { clientSecret: await open(ctx, found?.sealedSecret) };
};

export const providerSecret: Unmask = async (ctx, orgId, { name, category }) => {
  if (category === "Email") {
    const [server] = await ctx.db.select().from(mailServers).where(eq(mailServers.orgId, orgId));
    return { clientSecret: await open(ctx, server?.sealedPassword) };
  }
  const named = and(eq(providers.orgId, orgId), eq(providers.name, String(name)));
  const [found] = await ctx.db.select().from(providers).where(named);
  return { clientSecret: await open(ctx, found?.sealedSecret) };
};

export const privateKey: Unmask = async (ctx, _orgId, { kid }) => {
  const [pair] = await ctx.db
    .select()
    .from(keyPairs)
    .where(eq(keyPairs.kid, String(kid)));
  return { privateKey: await open(ctx, pair?.sealedPrivateKey) };
};

export const webhookSecrets: Unmask = async (ctx, orgId, { name }) => {
  const named = and(eq(webhooks.orgId, orgId), eq(webhooks.name, String(name)));
  const [found] = await ctx.db.select().from(webhooks).where(named);
  return found ? { secret: await open(ctx, found.sealedSecret), headers: await openHeaders(ctx, found) } : {};
};
