"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { id } from "@/lib/schemas";
import { rotateKey, withdrawPair } from "@/lib/signing-keys/rotate-key";
import { newSigningKey, rotation, signingKeyForm } from "@/lib/signing-keys/schemas";
import { createKey, deleteKey, makeDefaultKey, updateKey } from "@/lib/signing-keys/write-keys";

const creation = newSigningKey.omit({ kid: true, years: true });
const rotating = rotation.omit({ kid: true, years: true }).extend({ id });
const target = z.object({ id });

export async function createKeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, creation, (input) => createKey(ctx, actor, input));
  if (result.status === "ok") redirect(`/admin/keys/${result.value.id}`);
  return result;
}

export async function updateKeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, signingKeyForm, ({ id, ...patch }) => updateKey(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function rotateKeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, rotating, ({ id, ...input }) => rotateKey(ctx, actor, id, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function withdrawPairAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target.extend({ kid: id }), ({ id, kid }) => withdrawPair(ctx, actor, id, kid));
  if (result.status === "ok") refresh();
  return result;
}

export async function makeDefaultKeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => makeDefaultKey(ctx, actor, id));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteKeyAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => deleteKey(ctx, actor, id));
  if (result.status === "ok") redirect("/admin/keys");
  return result;
}
