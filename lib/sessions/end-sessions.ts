import { and, eq, ne } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { sessions } from "@/db/schema";

/** Ends a user's sessions: all of them, `only` one, or all `except` one. Returns how many ended. */
export async function endSessions(
  tx: Database,
  userId: string,
  which: { only?: string; except?: string | null } = {},
): Promise<number> {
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
