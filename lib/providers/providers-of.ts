import { and, eq, isNotNull, ne } from "drizzle-orm";
import { applicationProviders, providers, type Provider } from "@/db/schema";
import type { Context } from "@/lib/context";
import { typeLabels, type Offer } from "./schemas";

/** A provider as one application offers it. */
export interface OfferedProvider
  extends Pick<Provider, "id" | "orgId" | "name" | "displayName" | "type" | "logo">, Omit<Offer, "providerId"> {
  /** What to call it on a page. */
  label: string;
}

export function labelOf({ displayName, name, type }: Pick<Provider, "displayName" | "name" | "type">): string {
  return displayName || (type === "oidc" || type === "oauth" ? name : typeLabels[type]);
}

/** The application's providers that are enabled and have credentials, in order. Inside `change()`, pass `{ db: tx }`. */
export async function providersOf({ db }: Pick<Context, "db">, applicationId: string): Promise<OfferedProvider[]> {
  const { id, orgId, name, displayName, type, logo } = providers;
  const { canSignIn, canSignUp, canUnlink, requiredGroups } = applicationProviders;
  const usable = and(eq(providers.enabled, true), ne(providers.clientId, ""), isNotNull(providers.sealedSecret));
  const rows = await db
    .select({ id, orgId, name, displayName, type, logo, canSignIn, canSignUp, canUnlink, requiredGroups })
    .from(applicationProviders)
    .innerJoin(providers, eq(id, applicationProviders.providerId))
    .where(and(eq(applicationProviders.applicationId, applicationId), usable))
    .orderBy(applicationProviders.position, name);
  return rows.map((row) => ({ ...row, label: labelOf(row) }));
}
