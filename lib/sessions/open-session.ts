import type { Database } from "@/db/connect";
import { sessions, type Session } from "@/db/schema";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import type { Cookie } from "./cookie";

const SESSION_SECONDS = 30 * 24 * 60 * 60;

export interface NewSession {
  userId: string;
  methods: string[];
  ip: string | null;
  userAgent: string;
  seconds?: number;
}

/** The last step of a sign-in. It checks nothing: whoever calls it has decided. */
export async function openSession(
  ctx: Context,
  tx: Database,
  { seconds = SESSION_SECONDS, userAgent, ...input }: NewSession,
): Promise<{ session: Session; cookie: Cookie }> {
  const now = ctx.now();
  const expiresAt = new Date(now.getTime() + seconds * 1000);
  const times = { authenticatedAt: now, createdAt: now, lastSeenAt: now, expiresAt };
  const session = only(
    await tx
      .insert(sessions)
      .values({ ...input, ...times, userAgent: userAgent.slice(0, 300) })
      .returning(),
  );
  return { session, cookie: await ctx.sessionCookie.issue(session.id, seconds) };
}
