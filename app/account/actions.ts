"use server";

import { refresh } from "next/cache";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import { changePassword, sendOwnLink, setFirstPassword, updateOwnProfile } from "@/lib/accounts/own-account";
import { firstPassword, ownLinkForm, ownProfile, passwordChange } from "@/lib/accounts/schemas";
import type { FormState } from "@/lib/forms/schemas";

export async function updateOwnProfileAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, ownProfile, (input) => updateOwnProfile(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function changePasswordAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, passwordChange, (input) => changePassword(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function setFirstPasswordAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(
    form,
    firstPassword,
    ({ newPassword }) => setFirstPassword(ctx, person, newPassword),
    "Password set.",
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function sendOwnLinkAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  return attempt(form, ownLinkForm, ({ purpose }) => sendOwnLink(ctx, actor, purpose));
}
