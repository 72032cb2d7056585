import type { SsoAttempt } from "@/db/schema";
import type { Context } from "@/lib/context";
import { asRefusal } from "@/lib/database-errors";
import { linkProfile } from "@/lib/identities/link-profile";
import { signInWithProfile } from "@/lib/identities/sign-in-with-profile";
import { mapClaims } from "@/lib/providers/claims";
import { connectionOf } from "@/lib/providers/connection";
import { orNull, Refusal } from "@/lib/refusal";
import type { RefusalCode } from "@/lib/refusal-codes";
import type { SignedIn } from "@/lib/sessions/find-session";
import { signInPath } from "@/lib/sign-in/doors";
import type { SignInStep } from "@/lib/sign-in/finish-sign-in";
import { findPortal, portalBrand } from "@/lib/sign-in/portal";
import { findAttempt, spendAttempt } from "./attempts";
import { exchangeCode } from "./handlers";
import type { CallbackFailure, CallbackQuery } from "./schemas";
import { findProvider, providerToTest, type Browser } from "./start";
import { keepTestResult } from "./test-result";

export interface Returning extends Browser {
  userAgent: string;
  signedIn: SignedIn | undefined;
  /** The application it last signed in through: the way back when the attempt is unknown. */
  door?: string;
}

export type Outcome =
  | { outcome: "step"; step: SignInStep }
  | { outcome: "done"; redirect: string }
  | { outcome: "failed"; code: RefusalCode; failure: CallbackFailure };

/** Takes a provider's answer to wherever its attempt was meant to lead. A refusal is an outcome; bugs still throw. */
export async function finishAttempt(ctx: Context, browser: Returning, query: CallbackQuery): Promise<Outcome> {
  const attempt = await findAttempt(ctx, query.state, browser.mark);
  try {
    if (!attempt) throw new Refusal("sso.unknown_attempt");
    await spendAttempt(ctx, attempt);
    return await complete(ctx, browser, attempt, query);
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    const { code, message } = refusal;
    ctx.log.info({ code, providerId: attempt?.providerId }, "A provider's callback was refused");
    return { outcome: "failed", code, failure: { ...(await failurePage(ctx, browser, attempt)), message } };
  }
}

async function complete(ctx: Context, browser: Returning, attempt: SsoAttempt, query: CallbackQuery): Promise<Outcome> {
  const { ip, userAgent, signedIn } = browser;
  const provider = await findProvider(ctx, attempt.providerId);
  if (!provider || (!provider.enabled && attempt.purpose !== "test")) throw new Refusal("sso.not_offered");
  const readClaims = async () =>
    exchangeCode(ctx, provider.id, await connectionOf(ctx, provider), { query, checks: attempt.sealedChecks });

  if (attempt.purpose === "sign-in") {
    const portal = await findPortal(ctx, {
      application: attempt.application ?? undefined,
      next: attempt.next ?? undefined,
    });
    const profile = mapClaims(provider, await readClaims());
    const visit = { portal, ip, userAgent, sessionId: signedIn?.session.id };
    const step = await signInWithProfile(ctx, visit, provider, profile, attempt.invitationHash ?? undefined);
    return { outcome: "step", step };
  }

  if (!signedIn || signedIn.session.id !== attempt.sessionId) throw new Refusal("sso.session_changed");
  if (attempt.purpose === "link") {
    await linkProfile(ctx, signedIn, provider, mapClaims(provider, await readClaims()));
    return { outcome: "done", redirect: "/account" };
  }
  await providerToTest(ctx, signedIn.actor, provider.id);
  await keepTestResult(ctx, attempt.id, await readClaims());
  return { outcome: "done", redirect: `/admin/provider-tests/${attempt.id}` };
}

async function failurePage(
  ctx: Context,
  { door }: Returning,
  attempt: SsoAttempt | undefined,
): Promise<Omit<CallbackFailure, "message">> {
  if (attempt?.purpose === "link") {
    return { title: "The account was not linked", back: { href: "/account", label: "Back to your account" } };
  }
  if (attempt?.purpose === "test") {
    const href = `/admin/providers/${attempt.providerId}`;
    return { title: "The test failed", back: { href, label: "Back to the provider" } };
  }
  const portal = await orNull(findPortal(ctx, { application: attempt?.application ?? door }));
  return {
    title: "Sign-in did not finish",
    back: { href: signInPath(portal?.application.name, attempt?.next ?? undefined), label: "Back to sign in" },
    brand: portal ? portalBrand(portal) : undefined,
  };
}
