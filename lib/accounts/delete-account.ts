import { eq } from "drizzle-orm";
import { consoleGrants } from "@/db/schema";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn } from "@/lib/sign-in/again";
import { rolesIn } from "@/lib/users/console-roles";
import { removeUser } from "@/lib/users/write-users";
import { lockOwnRow, requireLocalAccount } from "./own-account";

/** The same deletion as an admin's, so the last owner is refused. */
export async function deleteOwnAccount(ctx: Context, { actor, session }: SignedIn): Promise<void> {
  requireLocalAccount(ctx);
  requireRecentSignIn(ctx, session);
  await change(ctx, actor, async (tx, record) => {
    const user = await lockOwnRow(tx, actor);
    // Read again under the lock: they may have become an owner since the request began.
    const grants = await tx.select().from(consoleGrants).where(eq(consoleGrants.userId, user.id));
    await removeUser(tx, record, { ...user, consoleRoles: rolesIn(user.orgId, grants) });
  });
}
