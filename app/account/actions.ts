"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { setCookie, signedIn } from "@/app/_lib/session";
import { requestEmailChange } from "@/lib/accounts/change-email";
import { deleteOwnAccount } from "@/lib/accounts/delete-account";
import { changePassword, sendOwnLink, setFirstPassword, updateOwnProfile } from "@/lib/accounts/own-account";
import { emailChangeForm, firstPassword, ownLinkForm, ownProfile, passwordChange } from "@/lib/accounts/schemas";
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

export async function requestEmailChangeAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  return attempt(form, emailChangeForm, ({ email }) => requestEmailChange(ctx, person, email));
}

export async function deleteOwnAccountAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, z.object({}), () => deleteOwnAccount(ctx, person));
  if (result.status === "error") return result;
  await setCookie(ctx.sessionCookie.cleared);
  redirect("/account-deleted", "replace");
}
