"use server";

import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { follow, pendingVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { beginAuthenticator } from "@/lib/factors/enrol";
import { codeForm, type AuthenticatorKey } from "@/lib/factors/schemas";
import type { FormState } from "@/lib/forms/schemas";
import { continueWithCode, continueWithRecoveryCode, enrolWithCode } from "@/lib/sign-in/code-steps";
import { continueSignIn } from "@/lib/sign-in/finish-sign-in";

const noFields = z.object({});

export async function codeStepAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, codeForm, async ({ code }) => {
    const { pending, browser } = await pendingVisit("second-step");
    return continueWithCode(ctx, browser, pending, code);
  });
  return result.status === "ok" ? follow(result.value) : result;
}

export async function recoveryStepAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, codeForm, async ({ code }) => {
    const { pending, browser } = await pendingVisit("second-step");
    return continueWithRecoveryCode(ctx, browser, pending, code);
  });
  return result.status === "ok" ? follow(result.value) : result;
}

export async function beginEnrolmentAction(
  _: FormState<AuthenticatorKey>,
  form: FormData,
): Promise<FormState<AuthenticatorKey>> {
  const { ctx } = await visitor();
  return attempt(form, noFields, async () => {
    const { pending } = await pendingVisit("enrol");
    const { secret, url } = await beginAuthenticator(ctx, pending.user);
    return { secret, url };
  });
}

export async function confirmEnrolmentAction(_: FormState<string[]>, form: FormData): Promise<FormState<string[]>> {
  const { ctx } = await visitor();
  return attempt(form, codeForm, async ({ code }) => {
    const { pending, browser } = await pendingVisit("enrol");
    return enrolWithCode(ctx, browser, pending, code);
  });
}

export async function finishEnrolmentAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, noFields, async () => {
    const { pending, browser } = await pendingVisit("enrolled");
    return continueSignIn(ctx, browser, pending, []);
  });
  return result.status === "ok" ? follow(result.value) : result;
}
