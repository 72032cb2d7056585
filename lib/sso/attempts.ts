import { and, eq, isNull } from "drizzle-orm";
import { ssoAttempts, type SsoAttempt } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { ownCookieName } from "@/lib/sessions/cookie-name";
import { digest } from "@/lib/tokens";

/** As long as Auth.js accepts its own checks. */
export const ATTEMPT_SECONDS = 15 * 60;

/** Rows and the cookie outlast the attempt, so that someone who comes back late is told so, and where to go. */
const KEPT_SECONDS = 60 * 60;

export function browserCookieName(ctx: Context): string {
  return ownCookieName(ctx.config.url, "sso");
}

/** Marks the browser, and holds nothing of any one attempt, so that all its tabs can share it. */
export function browserCookie(ctx: Context, value: string): Cookie {
  const options = { ...ctx.sessionCookie.cleared.options, maxAge: KEPT_SECONDS };
  return { name: browserCookieName(ctx), value, options };
}

export type Intent = Pick<
  typeof ssoAttempts.$inferInsert,
  "purpose" | "application" | "next" | "invitationHash" | "sessionId"
>;

export async function saveAttempt(
  ctx: Context,
  { state, browser, ...row }: Intent & { providerId: string; state: string; browser: string; sealedChecks: string },
): Promise<void> {
  const expiresAt = new Date(ctx.now().getTime() + KEPT_SECONDS * 1000);
  await ctx.db
    .insert(ssoAttempts)
    .values({ ...row, stateHash: digest(state), browserHash: digest(browser), expiresAt });
}

/** Only the browser that started an attempt finds it, so nobody can be signed in by a link that someone sent them. */
export async function findAttempt(
  ctx: Context,
  state: string | undefined,
  browser: string | undefined,
): Promise<SsoAttempt | undefined> {
  if (!state || !browser) return undefined;
  const [found] = await ctx.db
    .select()
    .from(ssoAttempts)
    .where(and(eq(ssoAttempts.stateHash, digest(state)), eq(ssoAttempts.browserHash, digest(browser))));
  return found;
}

/** Succeeds once, whichever node is asked. */
export async function spendAttempt(ctx: Context, { id, expiresAt }: SsoAttempt): Promise<void> {
  const now = ctx.now();
  const [spent] = await ctx.db
    .update(ssoAttempts)
    .set({ usedAt: now, sealedChecks: "" })
    .where(and(eq(ssoAttempts.id, id), isNull(ssoAttempts.usedAt)))
    .returning({ id: ssoAttempts.id });
  if (!spent) throw new Refusal("sso.used");
  const startedAt = expiresAt.getTime() - KEPT_SECONDS * 1000;
  if (now.getTime() - startedAt > ATTEMPT_SECONDS * 1000) throw new Refusal("sso.expired");
}
