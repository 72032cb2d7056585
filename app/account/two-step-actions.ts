"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import {
  beginOwnAuthenticator,
  confirmOwnAuthenticator,
  removeOwnAuthenticator,
  replaceOwnRecoveryCodes,
} from "@/lib/factors/own-factors";
import { codeForm, type AuthenticatorKey } from "@/lib/factors/schemas";
import type { FormState } from "@/lib/forms/schemas";

export async function beginOwnAuthenticatorAction(_: FormState, form: FormData): Promise<FormState<AuthenticatorKey>> {
  const { ctx, ...person } = await signedIn();
  return attempt(form, z.object({}), () => beginOwnAuthenticator(ctx, person));
}

export async function confirmOwnAuthenticatorAction(_: FormState, form: FormData): Promise<FormState<string[]>> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, codeForm, ({ code }) => confirmOwnAuthenticator(ctx, person, code));
  if (result.status === "ok") refresh();
  return result;
}

export async function removeOwnAuthenticatorAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, z.object({}), () => removeOwnAuthenticator(ctx, person));
  if (result.status === "ok") refresh();
  return result;
}

export async function replaceOwnRecoveryCodesAction(_: FormState, form: FormData): Promise<FormState<string[]>> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, z.object({}), () => replaceOwnRecoveryCodes(ctx, person));
  if (result.status === "ok") refresh();
  return result;
}
