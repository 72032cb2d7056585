import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { identities, users, type Identity, type User } from "@/db/schema";
import type { RecordEvent } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import type { Profile } from "@/lib/providers/claims";
import { aboutUser, userConflicts } from "@/lib/users/insert-user";

export const REFRESH_EVERY_MS = 5 * 60_000;

/** Brings a locked user up to date with their provider. What the provider leaves out stays, as does the username. */
export async function refreshProfile(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  { user, identity, profile }: { user: User; identity: Identity; profile: Profile },
): Promise<User> {
  if (ctx.now().getTime() - identity.refreshedAt.getTime() < REFRESH_EVERY_MS) return user;
  const follows = await takesAddress(tx, user, identity, profile);
  // The link's copy is what shows that the user's address came from here, so the two move together.
  const waits = !follows && user.email !== null && user.email === identity.email;
  await tx
    .update(identities)
    .set({ username: profile.username, email: waits ? identity.email : profile.email || null, refreshedAt: ctx.now() })
    .where(eq(identities.id, identity.id));

  const fields = edits(user, {
    displayName: profile.displayName || undefined,
    phone: profile.phone || undefined,
    avatar: profile.avatar || undefined,
    ...(follows && { email: profile.email, emailVerified: true }),
  });
  if (!fields) return user;
  const update = tx
    .update(users)
    .set({ ...fields, ...nextVersion(ctx, user) })
    .where(eq(users.id, user.id));
  const after = only(await onViolation(update.returning(), userConflicts));
  record("update-user", { object: aboutUser(after), before: user, after });
  return after;
}

/** Reset links go to the address, so it follows the provider only if it came from there, and is proven and free. */
async function takesAddress(tx: Database, user: User, identity: Identity, profile: Profile): Promise<boolean> {
  const { email, emailVerified } = profile;
  if (!email || !emailVerified) return false;
  if (email === user.email) return true;
  // A username that is the address would have to change with it.
  if ((user.email !== null && user.email !== identity.email) || user.name.includes("@")) return false;
  return (await tx.$count(users, and(eq(users.orgId, user.orgId), eq(users.email, email)))) === 0;
}
