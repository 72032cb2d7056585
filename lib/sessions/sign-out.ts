import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { endSessions } from "./end-sessions";
import type { SignedIn } from "./find-session";

export async function signOut(ctx: Context, { actor, user, session }: SignedIn): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    if (await endSessions(tx, user.id, { only: session.id })) record("logout", { object: user });
  });
}
