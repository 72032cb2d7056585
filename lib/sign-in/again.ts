import { and, eq, gt } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { sessions, type Session } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { portalPath, type Portal } from "./portal";

/**
 * A time in milliseconds, in the query of `next`: an older session has to sign in again. It needs no signature.
 * Whoever could drop it could as well drop the `prompt` or `max_age` it stands for, and `auth_time` stays true.
 */
export const SIGNED_IN_AFTER = "gatehouse_signed_in_after";

export function isRecentEnough(ctx: Context, { next = "/" }: Portal, session: Session): boolean {
  const after = Number(new URL(next, ctx.config.url).searchParams.get(SIGNED_IN_AFTER)) || 0;
  return session.authenticatedAt.getTime() >= after;
}

/** How long after signing in someone may add a way into their account. */
export const RECENT_SIGN_IN_MS = 15 * 60_000;

export function signedInRecently(ctx: Context, session: Session): boolean {
  return ctx.now().getTime() - session.authenticatedAt.getTime() <= RECENT_SIGN_IN_MS;
}

export function requireRecentSignIn(ctx: Context, session: Session): void {
  if (!signedInRecently(ctx, session)) throw new Refusal("account.stale_sign_in");
}

/** The sign-in form, even for someone who is signed in. */
export function signInAgainPath(ctx: Context, portal: Portal): string {
  const next = new URL(portal.next ?? "/account", ctx.config.url);
  next.searchParams.set(SIGNED_IN_AFTER, String(ctx.now().getTime()));
  return portalPath({ ...portal, next: next.pathname + next.search }, "/");
}

/**
 * Notes a new proof on the session that the browser holds, if it is this person's. A second session would strand the
 * applications signed in under the first, which signing out would then miss.
 */
export async function renewSession(
  ctx: Context,
  tx: Database,
  { id, userId, methods }: Pick<Session, "id" | "userId" | "methods">,
): Promise<{ session: Session; cookie: Cookie } | undefined> {
  const now = ctx.now();
  const [session] = await tx
    .update(sessions)
    .set({ methods, authenticatedAt: now, lastSeenAt: now })
    .where(and(eq(sessions.id, id), eq(sessions.userId, userId), gt(sessions.expiresAt, now)))
    .returning();
  if (!session) return undefined;
  const seconds = Math.ceil((session.expiresAt.getTime() - now.getTime()) / 1000);
  return { session, cookie: await ctx.sessionCookie.issue(id, seconds) };
}
