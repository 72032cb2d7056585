import { isDeepStrictEqual } from "node:util";
import { and, eq, inArray, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applicationProviders, applications, providers, type Application } from "@/db/schema";
import { only } from "@/lib/database-errors";
import { noProvider } from "./read-providers";
import type { Offer } from "./schemas";

export type NamedOffer = Offer & { name: string };

/** A column of the providers that each application offers, in order. */
export const offersColumn = sql<NamedOffer[]>`(
  select coalesce(json_agg(json_build_object(
    'providerId', provider.id, 'name', provider.name, 'canSignIn', offer.can_sign_in, 'canSignUp', offer.can_sign_up,
    'canUnlink', offer.can_unlink, 'requiredGroups', offer.required_groups
  ) order by offer.position), '[]')
  from ${applicationProviders} offer join ${providers} provider on provider.id = offer.provider_id
  where offer.application_id = applications.id
)`;

async function readOffers(tx: Database, id: string): Promise<NamedOffer[]> {
  return only(await tx.select({ offers: offersColumn }).from(applications).where(eq(applications.id, id))).offers;
}

/** Replaces the offers of an application that the caller has locked. Resolves to what changed, for the audit log. */
export async function setOffers(
  tx: Database,
  { id, orgId }: Application,
  offers: Offer[] | undefined,
): Promise<{ before: NamedOffer[]; after: NamedOffer[] } | undefined> {
  if (!offers) return undefined;
  const ids = offers.map(({ providerId }) => providerId);
  const own = and(eq(providers.orgId, orgId), inArray(providers.id, ids));
  const found = await tx.select({ id: providers.id }).from(providers).where(own).for("key share");
  if (found.length !== ids.length) throw noProvider();

  const before = await readOffers(tx, id);
  await tx.delete(applicationProviders).where(eq(applicationProviders.applicationId, id));
  const rows = offers.map((offer, position) => ({ ...offer, position, applicationId: id }));
  if (rows.length > 0) await tx.insert(applicationProviders).values(rows);
  const after = await readOffers(tx, id);
  return isDeepStrictEqual(before, after) ? undefined : { before, after };
}
