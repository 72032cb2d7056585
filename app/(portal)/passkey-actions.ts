"use server";

import type {
  PublicKeyCredentialCreationOptionsJSON as CreationOptions,
  PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from "@simplewebauthn/server";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit, pendingVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { askForPasskey } from "@/lib/passkeys/prove";
import { askForNewPasskey } from "@/lib/passkeys/register";
import { newPasskeyForm, passkeySignInForm } from "@/lib/passkeys/schemas";
import { continueWithPasskey, enrolPasskey, signInWithPasskey } from "@/lib/passkeys/sign-in";

const begin = <T>(operation: () => Promise<T>) => attempt(new FormData(), z.object({}), operation);

export async function beginPasskeySignInAction(): Promise<FormState<RequestOptions>> {
  const { ctx } = await visitor();
  return begin(() => askForPasskey(ctx));
}

export async function passkeySignInAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, passkeySignInForm, async (input) =>
    signInWithPasskey(ctx, await formVisit(input), input.answer),
  );
  return result.status === "ok" ? follow(result.value) : result;
}

export async function beginPasskeyStepAction(): Promise<FormState<RequestOptions>> {
  const { ctx } = await visitor();
  return begin(async () => askForPasskey(ctx, (await pendingVisit("second-step")).pending.user.id));
}

export async function passkeyStepAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, passkeySignInForm, async ({ answer }) => {
    const { browser, pending } = await pendingVisit("second-step");
    return continueWithPasskey(ctx, browser, pending, answer);
  });
  return result.status === "ok" ? follow(result.value) : result;
}

export async function beginPasskeyEnrolmentAction(): Promise<FormState<CreationOptions>> {
  const { ctx } = await visitor();
  return begin(async () => askForNewPasskey(ctx, (await pendingVisit("enrol")).pending.user));
}

export async function enrolPasskeyAction(_: FormState<string[]>, form: FormData): Promise<FormState<string[]>> {
  const { ctx } = await visitor();
  return attempt(form, newPasskeyForm, async (input) => {
    const { browser, pending } = await pendingVisit("enrol");
    return enrolPasskey(ctx, browser, pending, input);
  });
}
