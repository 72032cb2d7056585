import { and, arrayContains, eq, sql } from "drizzle-orm";
import { consents } from "@/db/schema";
import type { Context } from "@/lib/context";

export interface Consent {
  userId: string;
  applicationId: string;
  scopes: string[];
}

export async function hasConsent(ctx: Context, { userId, applicationId, scopes }: Consent): Promise<boolean> {
  const given = and(eq(consents.userId, userId), eq(consents.applicationId, applicationId));
  return (await ctx.db.$count(consents, and(given, arrayContains(consents.scopes, scopes)))) > 0;
}

/** Adds to the scopes that this person has agreed to before. */
export async function giveConsent(ctx: Context, consent: Consent): Promise<void> {
  const givenAt = ctx.now();
  await ctx.db
    .insert(consents)
    .values({ ...consent, givenAt })
    .onConflictDoUpdate({
      target: [consents.userId, consents.applicationId],
      set: { givenAt, scopes: sql`array(select distinct unnest(${consents.scopes} || excluded.scopes))` },
    });
}
