"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { pickerSearch, type Option } from "@/lib/lists/schemas";
import { addMembers, removeMembers } from "@/lib/roles/members";
import { searchRoles } from "@/lib/roles/read-roles";
import { membersForm, newRole, roleForm } from "@/lib/roles/schemas";
import { createRole, deleteRole, updateRole } from "@/lib/roles/write-roles";
import { id } from "@/lib/schemas";

export async function createRoleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, newRole, (input) => createRole(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/roles/${result.value.id}`);
}

export async function updateRoleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, roleForm, ({ id, ...patch }) => updateRole(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteRoleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, roleForm.pick({ id: true }), ({ id }) => deleteRole(ctx, actor, id));
  if (result.status === "error") return result;
  redirect("/admin/roles");
}

export async function addMembersAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, membersForm, ({ roleId, userIds }) => addMembers(ctx, actor, roleId, userIds));
  if (result.status === "ok") refresh();
  return result;
}

export async function removeMembersAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, membersForm, ({ roleId, userIds }) => removeMembers(ctx, actor, roleId, userIds));
  if (result.status === "ok") refresh();
  return result;
}

/** For a picker: `searchRolesAction.bind(null, orgId)`. */
export async function searchRolesAction(orgId: string, text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  return searchRoles(ctx, actor, id.parse(orgId), pickerSearch.parse(text));
}
