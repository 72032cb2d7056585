import { and, eq, gt, not } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications, pendingSignIns, users, type User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { accountHash } from "@/lib/links/links";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { ownCookieName } from "@/lib/sessions/cookie-name";
import { digest, randomToken } from "@/lib/tokens";
import { findPortal, type Portal } from "./portal";
import { hasFactor, TWO_STEPS } from "./second-step";

/** Long enough to install an authenticator app. */
export const PENDING_SECONDS = 15 * 60;

export const STEP_PATHS = { "second-step": "/two-step", enrol: "/two-step/enrol" };

export interface PendingSignIn {
  tokenHash: string;
  user: User;
  portal: Portal;
  methods: string[];
  seconds: number | undefined;
  /** `enrolled`: a first factor was added and proven, and its recovery codes are being read. */
  step: keyof typeof STEP_PATHS | "enrolled";
}

/** Without a token, the cookie that removes it. */
export function pendingCookie(ctx: Context, token = ""): Cookie {
  const { options } = ctx.sessionCookie.cleared;
  const name = ownCookieName(ctx.config.url, "pending");
  return { name, value: token, options: { ...options, maxAge: token ? PENDING_SECONDS : 0 } };
}

export async function holdSignIn(
  ctx: Context,
  { user, portal, methods, seconds }: Omit<PendingSignIn, "tokenHash" | "step">,
): Promise<Cookie> {
  const token = randomToken();
  await ctx.db.insert(pendingSignIns).values({
    tokenHash: digest(token),
    userId: user.id,
    accountHash: accountHash(user),
    applicationId: portal.application.id,
    next: portal.next,
    methods,
    seconds,
    expiresAt: new Date(ctx.now().getTime() + PENDING_SECONDS * 1000),
  });
  return pendingCookie(ctx, token);
}

const live = (ctx: Context, tokenHash: string) =>
  and(eq(pendingSignIns.tokenHash, tokenHash), gt(pendingSignIns.expiresAt, ctx.now()));

/** The sign-in that a `pendingCookie` stands for. Its step is read afresh, so nobody enrols beside a newer factor. */
export async function findPendingSignIn(ctx: Context, token: string | undefined): Promise<PendingSignIn | undefined> {
  if (!token) return undefined;
  const [row] = await ctx.db
    .select({ pending: pendingSignIns, user: users, application: applications.name, hasFactor })
    .from(pendingSignIns)
    .innerJoin(users, and(eq(users.id, pendingSignIns.userId), not(users.disabled)))
    .innerJoin(applications, eq(applications.id, pendingSignIns.applicationId))
    .where(live(ctx, digest(token)));
  if (!row || row.pending.accountHash !== accountHash(row.user)) return undefined;

  const { tokenHash, methods, next, seconds } = row.pending;
  const portal = await findPortal(ctx, { application: row.application, next: next ?? undefined });
  const due = row.hasFactor ? "second-step" : "enrol";
  const step = methods.includes(TWO_STEPS) ? "enrolled" : due;
  return { tokenHash, user: row.user, portal, methods, seconds: seconds ?? undefined, step };
}

/** The same, refused unless it waits at `step`. */
export async function requirePendingSignIn(
  ctx: Context,
  token: string | undefined,
  step: PendingSignIn["step"],
): Promise<PendingSignIn> {
  const pending = await findPendingSignIn(ctx, token);
  if (pending?.step !== step) throw new Refusal("sign_in.expired");
  return pending;
}

export function withSecondStep({ methods }: PendingSignIn, proven: string[]): string[] {
  return [...new Set([...methods, ...proven, TWO_STEPS])];
}

/** Notes that a new factor was proven, without ending the sign-in: its page has recovery codes to show first. */
export async function noteEnrolment(ctx: Context, pending: PendingSignIn, proven: string[]): Promise<void> {
  await ctx.db
    .update(pendingSignIns)
    .set({ methods: withSecondStep(pending, proven) })
    .where(eq(pendingSignIns.tokenHash, pending.tokenHash));
}

/** Of any number who try at once, one succeeds. */
export async function spendPendingSignIn(ctx: Context, tx: Database, { tokenHash }: PendingSignIn): Promise<void> {
  const { rowCount } = await tx.delete(pendingSignIns).where(live(ctx, tokenHash));
  if (rowCount === 0) throw new Refusal("sign_in.expired");
}
