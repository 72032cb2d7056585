import { and, eq, not, sql, type SQL } from "drizzle-orm";
import { knownNetworks, users, type Session, type User } from "@/db/schema";
import type { UserActor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import type { SignedIn } from "@/lib/sessions/find-session";
import { openSession } from "@/lib/sessions/open-session";
import { displaceSession } from "@/lib/sessions/sign-out";
import { clientNetwork } from "@/lib/throttle/network";
import { renewSession } from "./again";
import { askToVerify } from "./ask-to-verify";
import { holdSignIn, spendPendingSignIn, STEP_PATHS, withSecondStep, type PendingSignIn } from "./pending";
import { portalPath, type Portal } from "./portal";
import { returnAddress } from "./return-address";
import { hasFactor, needsSecondStep, owesSecondStep, TWO_STEPS } from "./second-step";

const KNOWN_NETWORK_MS = 90 * 24 * 60 * 60_000;

/** One visit to the portal. */
export interface Visit {
  portal: Portal;
  ip: string | null;
  userAgent: string;
  /** Shortens the session. */
  seconds?: number;
  /** The session that the browser holds already. */
  sessionId?: string;
}

export type Browser = Pick<Visit, "ip" | "userAgent" | "sessionId">;

/** Where a sign-in stands. Only `signed-in` has a session; `redirect` is the page that comes next. */
export type SignInStep = { userId: string; /** `org/name` */ name: string; redirect: string } & (
  | { step: "signed-in"; session: Session; cookie: Cookie; application: string }
  | { step: "second-step" | "enrol"; /** Refers to the pending sign-in. */ cookie: Cookie }
  | { step: "verify-email" }
);

/** What this application still asks of someone who has proven who they are. */
export function pendingStep(
  { application }: Pick<Portal, "application">,
  user: Pick<User, "emailVerified">,
): "verify-email" | undefined {
  return application.requireVerifiedEmail && !user.emailVerified ? "verify-email" : undefined;
}

/** Whether a session that someone already holds is enough for this application. */
export function admits(portal: Portal, person: SignedIn): boolean {
  const { user } = person;
  if (!portal.application.allowSignIn || user.orgId !== portal.organization.id) return false;
  return !pendingStep(portal, user) && !owesSecondStep(person);
}

/**
 * Every way in ends here, with a user who has proven who they are by `methods` (RFC 8176 values). A proof that is two
 * steps in itself includes `TWO_STEPS`. Pass the row as it was when proven, and call it outside any transaction.
 */
export function finishSignIn(ctx: Context, visit: Visit, user: User, methods: string[]): Promise<SignInStep> {
  return advance(ctx, visit, { user, methods });
}

/** Ends a pending sign-in, whose user has now also proven a factor by `proven`. It checks no factor itself. */
export function continueSignIn(
  ctx: Context,
  { ip, userAgent, sessionId }: Browser,
  pending: PendingSignIn,
  proven: string[],
): Promise<SignInStep> {
  const { portal, seconds, user } = pending;
  const methods = withSecondStep(pending, proven);
  return advance(ctx, { portal, seconds, ip, userAgent, sessionId }, { user, methods, pending });
}

interface Proof {
  user: User;
  methods: string[];
  pending?: PendingSignIn;
}

async function advance(ctx: Context, visit: Visit, proof: Proof): Promise<SignInStep> {
  const { portal, seconds } = visit;
  const { user, methods } = proof;
  if (user.orgId !== portal.organization.id) throw new Refusal("portal.wrong_organization");
  if (!portal.application.allowSignIn) throw new Refusal("sign_in.closed");
  if (user.disabled) throw new Refusal("sign_in.disabled");
  const who = { userId: user.id, name: `${portal.organization.name}/${user.name}` };

  if (pendingStep(portal, user) === "verify-email") {
    await askToVerify(ctx, portal, user);
    return { ...who, step: "verify-email", redirect: portalPath(portal, "/verify-email") };
  }

  const opened = await openUnlessStepDue(ctx, visit, proof);
  if (opened) {
    const redirect = returnAddress(ctx.config, portal.next);
    return { ...who, ...opened, step: "signed-in", application: portal.application.name, redirect };
  }

  const [account] = await ctx.db.select({ hasFactor }).from(users).where(unchanged(user));
  if (!account) throw new Refusal("sign_in.incorrect");
  const step = account.hasFactor ? "second-step" : "enrol";
  const cookie = await holdSignIn(ctx, { user, portal, methods, seconds });
  return { ...who, step, cookie, redirect: portalPath(portal, STEP_PATHS[step]) };
}

/** Who the audit log names for what someone does before they have a session. */
export function entrant({ user, portal }: Pick<PendingSignIn, "user" | "portal">, ip: string | null): UserActor {
  const name = `${portal.organization.name}/${user.name}`;
  return { kind: "user", id: user.id, orgId: user.orgId, name, sessionId: null, ip, grants: [] };
}

/** A reset or a disabling that came in since the proof must win. */
function unchanged({ id, passwordHash }: User): SQL | undefined {
  return and(eq(users.id, id), not(users.disabled), sql`${users.passwordHash} is not distinct from ${passwordHash}`);
}

/** Opens nothing if the account has changed, or a second step is due. */
function openUnlessStepDue(
  ctx: Context,
  { portal, ip, userAgent, seconds, sessionId }: Visit,
  { user, methods, pending }: Proof,
): Promise<{ session: Session; cookie: Cookie } | undefined> {
  const noStepDue = methods.includes(TWO_STEPS) ? undefined : not(needsSecondStep(portal.organization));
  return change(ctx, entrant({ user, portal }, ip), async (tx, record) => {
    // The write decides, which spares most sign-ins a query. A reset that comes later waits on this row.
    const [current] = await tx
      .update(users)
      .set({ lastSignInAt: ctx.now() })
      .where(and(unchanged(user), noStepDue))
      .returning({ id: users.id });
    if (!current) return undefined;
    if (pending) await spendPendingSignIn(ctx, tx, pending);

    const expiresAt = new Date(ctx.now().getTime() + KNOWN_NETWORK_MS);
    await tx
      .insert(knownNetworks)
      .values({ userId: user.id, network: clientNetwork(ip), expiresAt })
      .onConflictDoUpdate({ target: [knownNetworks.userId, knownNetworks.network], set: { expiresAt } });
    record("login", { object: user, after: { application: portal.application.name, methods } });
    const renewed = sessionId && (await renewSession(ctx, tx, { id: sessionId, userId: user.id, methods }));
    if (renewed) return renewed;
    // The new cookie replaces the old one, after which nobody could sign that session's applications out.
    if (sessionId) await displaceSession(tx, record, sessionId);
    return openSession(ctx, tx, { userId: user.id, methods, ip, userAgent, seconds });
  });
}
