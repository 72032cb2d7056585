import { and, eq, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { identities, providers, type Identity, type Provider, type User } from "@/db/schema";
import type { RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { assertGroups } from "@/lib/groups/asserted";
import type { Profile } from "@/lib/providers/claims";
import { labelOf } from "@/lib/providers/providers-of";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { aboutUser } from "@/lib/users/insert-user";

// Nothing here authorizes. Lock the user's row before changing their links.

export type Source = Pick<Provider, "id" | "name" | "displayName" | "type">;
type Holder = Pick<User, "id" | "orgId" | "name">;

/** Finds an upstream account's link. Others who ask for the same account wait, even while it has none. */
export async function claimIdentity(tx: Database, provider: Source, upstreamId: string): Promise<Identity | undefined> {
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext(${provider.id}), hashtext(${upstreamId}))`);
  const [identity] = await tx
    .select()
    .from(identities)
    .where(and(eq(identities.providerId, provider.id), eq(identities.upstreamId, upstreamId)));
  return identity;
}

export async function isLinkedTo(tx: Database, user: Holder, provider: Source): Promise<boolean> {
  return (await tx.$count(identities, and(eq(identities.userId, user.id), eq(identities.providerId, provider.id)))) > 0;
}

export async function insertIdentity(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  link: { user: User; provider: Source; profile: Profile; by: "sign-up" | "verified-email" | "user" },
): Promise<Identity> {
  const { user, provider, profile, by } = link;
  record("link", { object: aboutUser(user), after: { provider: provider.name, upstreamId: profile.id, by } });
  if (by !== "sign-up")
    await tellOfChange(ctx, tx, user, "provider-linked", `It is an account at ${labelOf(provider)}.`);
  const row = {
    orgId: user.orgId,
    userId: user.id,
    providerId: provider.id,
    upstreamId: profile.id,
    username: profile.username,
    email: profile.email || null,
    beforeProof: !user.emailVerified && !(profile.emailVerified && profile.email === user.email),
    createdAt: ctx.now(),
    refreshedAt: ctx.now(),
  };
  return only(await tx.insert(identities).values(row).returning());
}

/** Removes a user's link to one provider, or to all, with the memberships that came from there. */
export async function removeIdentities(
  tx: Database,
  record: RecordEvent,
  user: Holder,
  providerId?: string,
): Promise<void> {
  const links = await tx
    .select({ id: identities.id, upstreamId: identities.upstreamId, source: providers.id, provider: providers.name })
    .from(identities)
    .innerJoin(providers, eq(providers.id, identities.providerId))
    .where(and(eq(identities.userId, user.id), providerId === undefined ? undefined : eq(providers.id, providerId)));
  for (const { id, source, ...before } of links) {
    await tx.delete(identities).where(eq(identities.id, id));
    record("unlink", { object: aboutUser(user), before });
    await assertGroups(tx, record, user, source, []);
  }
}

/** For a reset, which the address's owner makes. Their click on a verification mail vouched for nobody's link. */
export async function removeUnprovenIdentities(tx: Database, record: RecordEvent, user: User): Promise<void> {
  if (!user.emailVerified) return removeIdentities(tx, record, user);
  const unproven = await tx
    .select()
    .from(identities)
    .where(and(eq(identities.userId, user.id), eq(identities.beforeProof, true)));
  for (const { providerId } of unproven) await removeIdentities(tx, record, user, providerId);
}
