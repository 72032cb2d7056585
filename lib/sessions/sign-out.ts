import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { sessions, users } from "@/db/schema";
import type { UserActor } from "@/lib/access/actor";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { aboutUser } from "@/lib/users/insert-user";
import { endSessions } from "./end-sessions";

/** Someone who has shown, by cookie or by token, that a session is theirs. */
export interface Leaver {
  actor: UserActor;
  user: { id: string; orgId: string; name: string };
  session: { id: string };
}

export async function signOut(ctx: Context, { actor, user, session }: Leaver): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    if (await endSessions(tx, user.id, { only: session.id })) record("logout", { object: aboutUser(user) });
  });
}

/** Ends the session that a browser held when someone else signed in on it. */
export async function displaceSession(tx: Database, record: RecordEvent, sessionId: string): Promise<void> {
  const [holder] = await tx
    .select({ id: users.id, orgId: users.orgId, name: users.name })
    .from(sessions)
    .innerJoin(users, eq(users.id, sessions.userId))
    .where(eq(sessions.id, sessionId));
  if (holder && (await endSessions(tx, holder.id, { only: sessionId }))) record("logout", { object: holder });
}

export async function signOutEverywhere(ctx: Context, { actor, user }: Leaver): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    if (await endSessions(tx, user.id)) record("sso-logout", { object: aboutUser(user) });
  });
}
