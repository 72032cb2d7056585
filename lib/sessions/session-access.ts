import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { can, denial } from "@/lib/access/authorize";
import type { EventDetails } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { aboutUser } from "@/lib/users/insert-user";
import { getUser } from "@/lib/users/read-users";
import { lockUserFor } from "@/lib/users/write-users";

function isSelf(actor: Actor, userId: string): boolean {
  return actor.kind === "user" && actor.id === userId;
}

/** Sessions show where someone has been, so the right to read users is not enough. */
export function canSeeAllSessions(ctx: Context, actor: Actor, orgId: string | null): boolean {
  return can(ctx, actor, orgId, "user", "update") || can(ctx, actor, orgId, "audit", "read");
}

export function canSeeSessions(ctx: Context, actor: Actor, user: { id: string; orgId: string }): boolean {
  return isSelf(actor, user.id) || canSeeAllSessions(ctx, actor, user.orgId);
}

export async function authorizeSeeing(ctx: Context, actor: Actor, userId: string): Promise<void> {
  if (!isSelf(actor, userId) && !canSeeSessions(ctx, actor, await getUser(ctx, actor, userId))) throw denial(actor);
}

/** People end their own sessions and grants; anyone else must be able to change the account. */
export async function authorizeEnding(
  ctx: Context,
  actor: Actor,
  tx: Database,
  userId: string,
): Promise<EventDetails["object"]> {
  if (!isSelf(actor, userId)) return aboutUser(await lockUserFor(ctx, actor, tx, userId, "update"));
  return aboutUser(only(await tx.select().from(users).where(eq(users.id, userId))));
}
