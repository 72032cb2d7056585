import { and, eq, inArray } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applicationProviders, applications } from "@/db/schema";
import { providersOf, type OfferedProvider } from "@/lib/providers/providers-of";

export type OrganizationOffer = Pick<OfferedProvider, "id" | "label" | "canSignIn" | "canUnlink">;

/**
 * The providers of an organization's open applications, taken together. A link serves them all, so one application
 * is enough to sign in with it, and one is enough to forbid unlinking it.
 */
export async function offeredProviders(db: Database, orgId: string): Promise<OrganizationOffer[]> {
  const offering = db.select({ id: applicationProviders.applicationId }).from(applicationProviders);
  const open = await db
    .select({ id: applications.id })
    .from(applications)
    .where(and(eq(applications.orgId, orgId), eq(applications.allowSignIn, true), inArray(applications.id, offering)));

  const offers = new Map<string, OrganizationOffer>();
  for (const application of open) {
    for (const { id, label, canSignIn, canUnlink } of await providersOf({ db }, application.id)) {
      const seen = offers.get(id) ?? { canSignIn, canUnlink };
      offers.set(id, { id, label, canSignIn: canSignIn || seen.canSignIn, canUnlink: canUnlink && seen.canUnlink });
    }
  }
  return [...offers.values()].sort((a, b) => a.label.localeCompare(b.label));
}
