import type { Context } from "@/lib/context";
import { factorsOf } from "@/lib/factors/factors-of";
import { Refusal } from "@/lib/refusal";
import { continueWithCode, continueWithRecoveryCode } from "@/lib/sign-in/code-steps";
import type { Browser, SignInStep } from "@/lib/sign-in/finish-sign-in";
import type { PendingSignIn } from "@/lib/sign-in/pending";

export const ONLY_APP = 'Gatehouse answers only the mfaType "app".';

interface SecondStepFields {
  passcode?: string;
  recoveryCode?: string;
}

/** Casdoor's markers for a sign-in that is not finished. */
export const STEP_MARKERS = { "second-step": "NextMfa", enrol: "RequiredMfa" };

export function presentFactor(mfaType: "app" | "passkey", state: { enabled: boolean; isPreferred: boolean }): object {
  return { ...state, mfaType, secret: "", countryCode: "", mfaRememberInHours: 0 };
}

/** The user's factors, the preferred one first. Casdoor has no type `passkey`, and only our own page can ask for one. */
export async function presentFactors(ctx: Context, userId: string): Promise<object[]> {
  const { authenticator, passkeys } = await factorsOf(ctx.db, userId);
  const held = (["app", "passkey"] as const).filter((type) => (type === "app" ? authenticator : passkeys > 0));
  return held.map((type, index) => presentFactor(type, { enabled: true, isPreferred: index === 0 }));
}

export function takesSecondStep({ passcode, recoveryCode }: SecondStepFields): boolean {
  return Boolean(passcode || recoveryCode);
}

export async function takeSecondStep(
  ctx: Context,
  browser: Browser,
  pending: PendingSignIn,
  { passcode, recoveryCode = "" }: SecondStepFields,
): Promise<SignInStep> {
  if (passcode && recoveryCode)
    throw new Refusal("input.invalid", { message: "Send passcode or recoveryCode, not both." });
  if (passcode) return continueWithCode(ctx, browser, pending, passcode);
  return continueWithRecoveryCode(ctx, browser, pending, recoveryCode);
}
