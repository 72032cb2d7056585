import { and, eq, ne } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { sessions } from "@/db/schema";
import { endLinks } from "@/lib/links/links";

/**
 * Ends a user's sessions: all of them, `only` one, or all `except` one. Returns how many ended.
 * Ending more than one shuts someone out, so it also withdraws the reset links that would let them back in.
 */
export async function endSessions(
  tx: Database,
  userId: string,
  which: { only?: string; except?: string | null } = {},
): Promise<number> {
  if (which.only === undefined) await endLinks(tx, "reset", userId);
  const ended = await tx
    .delete(sessions)
    .where(
      and(
        eq(sessions.userId, userId),
        which.only === undefined ? undefined : eq(sessions.id, which.only),
        which.except ? ne(sessions.id, which.except) : undefined,
      ),
    )
    .returning({ id: sessions.id });
  return ended.length;
}
