import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { sessions, users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { requireRecentSignIn } from "./again";
import { tellOfChange } from "./tell-of-change";

/** `requireRecentSignIn`, for an operation that anyone may call. Only people sign in, so only they are asked. */
export async function requireRecentActor(ctx: Context, db: Database, actor: Actor): Promise<void> {
  if (actor.kind !== "user" || actor.inJob) return;
  const [session] = actor.sessionId ? await db.select().from(sessions).where(eq(sessions.id, actor.sessionId)) : [];
  if (!session) throw new Refusal("account.stale_sign_in");
  requireRecentSignIn(ctx, session);
}

/** Asks whoever changes a secret for a recent sign-in, and mails them `detail` in case it was not they. */
export async function guardSecret(ctx: Context, tx: Database, actor: Actor, detail: string): Promise<void> {
  if (actor.kind !== "user" || actor.inJob) return;
  await requireRecentActor(ctx, tx, actor);
  const [user] = await tx.select().from(users).where(eq(users.id, actor.id));
  if (user) await tellOfChange(ctx, tx, user, "secret-changed", detail);
}
