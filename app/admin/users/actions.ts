"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import { resetFactors } from "@/lib/factors/reset-factors";
import type { FormState } from "@/lib/forms/schemas";
import { pickerSearch, type Option } from "@/lib/lists/schemas";
import { addMembers } from "@/lib/roles/members";
import { id } from "@/lib/schemas";
import { changeUsers } from "@/lib/users/bulk";
import { searchUsers } from "@/lib/users/read-users";
import { consoleRolesForm, disabledForm, newUserForm, profileForm, setPasswordForm } from "@/lib/users/schemas";
import { bulkForm, type BulkResult, giveRoleForm, type UserPatch } from "@/lib/users/schemas";
import { sendReset, unlockUser } from "@/lib/users/restore-access";
import { createUser, deleteUser, updateUser } from "@/lib/users/write-users";
import { userHref } from "./href";

export async function searchUsersAction(orgId: string, text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  return searchUsers(ctx, actor, id.parse(orgId), pickerSearch.parse(text));
}

export async function createUserAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, newUserForm, (input) => createUser(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(userHref(result.value.id));
}

type PatchForm = z.ZodObject & z.ZodType<UserPatch & { id: string }>;

async function patchUser(form: FormData, schema: PatchForm): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, schema, ({ id, ...patch }) => updateUser(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function updateUserAction(_: FormState, form: FormData): Promise<FormState> {
  return patchUser(form, profileForm);
}

export async function setConsoleRolesAction(_: FormState, form: FormData): Promise<FormState> {
  return patchUser(form, consoleRolesForm);
}

export async function setUserPasswordAction(_: FormState, form: FormData): Promise<FormState> {
  return patchUser(form, setPasswordForm);
}

export async function setUserDisabledAction(_: FormState, form: FormData): Promise<FormState> {
  return patchUser(form, disabledForm);
}

export async function giveRoleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, giveRoleForm, ({ id, roleId }) => addMembers(ctx, actor, roleId, [id]));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteUserAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), (input) => deleteUser(ctx, actor, input.id));
  if (result.status === "error") return result;
  redirect("/admin/users");
}

export async function unlockUserAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), (input) => unlockUser(ctx, actor, input.id));
  if (result.status === "ok") refresh();
  return result;
}

export async function resetFactorsAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), (input) => resetFactors(ctx, actor, input.id));
  if (result.status === "ok") refresh();
  return result;
}

export async function sendUserResetAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  return attempt(form, z.object({ id }), (input) => sendReset(ctx, actor, input.id));
}

export async function changeUsersAction(_: FormState<BulkResult>, form: FormData): Promise<FormState<BulkResult>> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, bulkForm, (input) => changeUsers(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}
