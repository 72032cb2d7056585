import type { Context } from "@/lib/context";
import { useAuthenticatorCode } from "@/lib/factors/authenticator";
import { confirmAuthenticator } from "@/lib/factors/enrol";
import { useRecoveryCode } from "@/lib/factors/recovery-codes";
import { continueSignIn, entrant, type Browser, type SignInStep } from "./finish-sign-in";
import { noteEnrolment, type PendingSignIn } from "./pending";

const BY_CODE = ["otp"];

export async function continueWithCode(
  ctx: Context,
  browser: Browser,
  pending: PendingSignIn,
  code: string,
): Promise<SignInStep> {
  await useAuthenticatorCode(ctx, pending.user, code);
  return continueSignIn(ctx, browser, pending, BY_CODE);
}

export async function continueWithRecoveryCode(
  ctx: Context,
  browser: Browser,
  pending: PendingSignIn,
  code: string,
): Promise<SignInStep> {
  await useRecoveryCode(ctx, entrant(pending, browser.ip), pending.user, code);
  return continueSignIn(ctx, browser, pending, BY_CODE);
}

/** For a sign-in that waits at `enrol`. The first code is its second step. Resolves to the recovery codes. */
export async function enrolWithCode(
  ctx: Context,
  browser: Browser,
  pending: PendingSignIn,
  code: string,
): Promise<string[]> {
  const recoveryCodes = await confirmAuthenticator(ctx, entrant(pending, browser.ip), pending.user, code);
  await noteEnrolment(ctx, pending, BY_CODE);
  return recoveryCodes;
}
