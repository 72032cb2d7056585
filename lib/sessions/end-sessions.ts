import { and, eq, inArray, ne, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { pendingSignIns, sessions, tokenGrants, users } from "@/db/schema";
import { endLinks } from "@/lib/links/links";
import { endMailedSignIns } from "@/lib/mailed-sign-in/end";
import { queueLogouts } from "@/lib/oauth/back-channel";

/** The one way sessions go: their grants go with them, and the applications that held those are told. */
export async function removeSessions(tx: Database, which: SQL | undefined): Promise<number> {
  const chosen = () => tx.select({ id: sessions.id }).from(sessions).where(which);
  // The lock keeps a grant from being opened between the notices and the deletion.
  if ((await chosen().orderBy(sessions.id).for("update")).length === 0) return 0;
  await queueLogouts(tx, inArray(tokenGrants.sessionId, chosen()));
  return (await tx.delete(sessions).where(which).returning({ id: sessions.id })).length;
}

/**
 * Ends a user's sessions: all of them, `only` one, or all `except` one. Returns how many ended.
 * Ending more than one shuts someone out, so it also withdraws the links and pending sign-ins that lead back in.
 */
export async function endSessions(
  tx: Database,
  userId: string,
  which: { only?: string; except?: string | null } = {},
): Promise<number> {
  if (which.only === undefined) {
    const [user] = await tx.select().from(users).where(eq(users.id, userId));
    if (user) await endMailedSignIns(tx, user);
    await endLinks(tx, "reset", userId);
    await endLinks(tx, "change-email", userId);
    await tx.delete(pendingSignIns).where(eq(pendingSignIns.userId, userId));
  }
  return removeSessions(
    tx,
    and(
      eq(sessions.userId, userId),
      which.only === undefined ? undefined : eq(sessions.id, which.only),
      which.except ? ne(sessions.id, which.except) : undefined,
    ),
  );
}
