import { and, eq, not, sql } from "drizzle-orm";
import { knownNetworks, users, type Session, type User } from "@/db/schema";
import type { UserActor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { openSession } from "@/lib/sessions/open-session";
import { displaceSession } from "@/lib/sessions/sign-out";
import { clientNetwork } from "@/lib/throttle/network";
import { renewSession } from "./again";
import { askToVerify } from "./ask-to-verify";
import { portalPath, type Portal } from "./portal";
import { returnAddress } from "./return-address";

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

/** Where a sign-in stands. Only `signed-in` has a session; `redirect` is the page that comes next. */
export type SignInStep = { userId: string; /** `org/name` */ name: string; redirect: string } & (
  { step: "signed-in"; session: Session; cookie: Cookie; application: string } | { step: "verify-email" }
);

/** What this application still asks of someone who has proven who they are. */
export function pendingStep(
  { application }: Pick<Portal, "application">,
  user: Pick<User, "emailVerified">,
): "verify-email" | undefined {
  return application.requireVerifiedEmail && !user.emailVerified ? "verify-email" : undefined;
}

/** Whether a session that someone already holds is enough for this application. */
export function admits(portal: Portal, user: Pick<User, "orgId" | "emailVerified">): boolean {
  return portal.application.allowSignIn && user.orgId === portal.organization.id && !pendingStep(portal, user);
}

/**
 * Every way in ends here, with a user who has proven who they are by `methods` (RFC 8176 values).
 * Pass the row as it was when proven, and call it outside any transaction.
 */
export async function finishSignIn(ctx: Context, visit: Visit, user: User, methods: string[]): Promise<SignInStep> {
  const { portal, ip, userAgent, seconds, sessionId } = visit;
  if (user.orgId !== portal.organization.id) throw new Refusal("portal.wrong_organization");
  if (!portal.application.allowSignIn) throw new Refusal("sign_in.closed");
  if (user.disabled) throw new Refusal("sign_in.disabled");
  const who = { userId: user.id, name: `${portal.organization.name}/${user.name}` };

  const step = pendingStep(portal, user);
  if (step === "verify-email") {
    await askToVerify(ctx, portal, user);
    return { ...who, step, redirect: portalPath(portal, "/verify-email") };
  }

  const actor: UserActor = {
    kind: "user",
    id: user.id,
    orgId: user.orgId,
    name: who.name,
    sessionId: null,
    ip,
    grants: [],
  };
  const opened = await change(ctx, actor, async (tx, record) => {
    // A reset or a disabling that came in since the proof must win, and one that comes later waits on this row.
    const unchanged = and(not(users.disabled), sql`${users.passwordHash} is not distinct from ${user.passwordHash}`);
    const [current] = await tx
      .update(users)
      .set({ lastSignInAt: ctx.now() })
      .where(and(eq(users.id, user.id), unchanged))
      .returning({ id: users.id });
    if (!current) throw new Refusal("sign_in.incorrect");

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
  return {
    ...who,
    ...opened,
    step: "signed-in",
    application: portal.application.name,
    redirect: returnAddress(ctx.config, portal.next),
  };
}
