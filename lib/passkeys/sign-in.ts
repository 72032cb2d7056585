import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import {
  continueSignIn,
  entrant,
  finishSignIn,
  type Browser,
  type SignInStep,
  type Visit,
} from "@/lib/sign-in/finish-sign-in";
import { noteEnrolment, type PendingSignIn } from "@/lib/sign-in/pending";
import { passwordRefusal, type Portal } from "@/lib/sign-in/portal";
import { TWO_STEPS } from "@/lib/sign-in/second-step";
import { methodOf, provePasskey } from "./prove";
import { registerPasskey } from "./register";
import { passkeysWork } from "./relying-party";
import type { Assertion, NewPasskey } from "./schemas";

/**
 * A passkey stands in for a password, so it is taken only where one is. Elsewhere it would get round the provider or
 * the IAM that decides who may still sign in.
 */
export function offersPasskeys(ctx: Context, portal: Portal): boolean {
  return passkeysWork(ctx) && !ctx.config.iam && !passwordRefusal(portal);
}

/** Signs in with nothing but a passkey. Holding it is one step, and unlocking it is the other. */
export async function signInWithPasskey(ctx: Context, visit: Visit, answer: Assertion): Promise<SignInStep> {
  if (!offersPasskeys(ctx, visit.portal)) throw new Refusal("passkey.not_offered");
  const { user, passkey, userVerified } = await provePasskey(ctx, { ip: visit.ip }, answer);
  // Taken as a first step, a key that is only held could then be its own second.
  if (!userVerified || passkey.secondStepOnly) throw new Refusal("passkey.second_step_only");
  return finishSignIn(ctx, visit, user, [methodOf(passkey), TWO_STEPS]);
}

export async function continueWithPasskey(
  ctx: Context,
  browser: Browser,
  pending: PendingSignIn,
  answer: Assertion,
): Promise<SignInStep> {
  const { passkey } = await provePasskey(ctx, { ip: browser.ip, userId: pending.user.id }, answer);
  return continueSignIn(ctx, browser, pending, [methodOf(passkey)]);
}

/** Gives a first factor to someone who must have one. Resolves to their recovery codes. */
export async function enrolPasskey(
  ctx: Context,
  browser: Browser,
  pending: PendingSignIn,
  input: NewPasskey,
): Promise<string[]> {
  const { passkey, recoveryCodes } = await registerPasskey(ctx, entrant(pending, browser.ip), pending.user, input);
  await noteEnrolment(ctx, pending, [methodOf(passkey)]);
  return recoveryCodes;
}
