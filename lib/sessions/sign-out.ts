import type { UserActor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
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

export async function signOutEverywhere(ctx: Context, { actor, user }: Leaver): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    if (await endSessions(tx, user.id)) record("sso-logout", { object: aboutUser(user) });
  });
}
