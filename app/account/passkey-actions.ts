"use server";

import type { PublicKeyCredentialCreationOptionsJSON } from "@simplewebauthn/server";
import { refresh } from "next/cache";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { addOwnPasskey, beginOwnPasskey, removeOwnPasskey, renameOwnPasskey } from "@/lib/passkeys/own-passkeys";
import { newPasskeyForm, passkeyIdForm, renamePasskeyForm } from "@/lib/passkeys/schemas";

export async function beginPasskeyAction(): Promise<FormState<PublicKeyCredentialCreationOptionsJSON>> {
  const { ctx, ...person } = await signedIn();
  return attempt(new FormData(), z.object({}), () => beginOwnPasskey(ctx, person));
}

export async function addPasskeyAction(_: FormState<string[]>, form: FormData): Promise<FormState<string[]>> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, newPasskeyForm, (input) => addOwnPasskey(ctx, person, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function renamePasskeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, renamePasskeyForm, (input) => renameOwnPasskey(ctx, person, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function removePasskeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, passkeyIdForm, ({ id }) => removeOwnPasskey(ctx, person, id));
  if (result.status === "ok") refresh();
  return result;
}
