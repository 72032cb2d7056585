"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import type { FormState } from "@/lib/forms/schemas";
import { newPermissionForm, permissionForm } from "@/lib/permissions/schemas";
import { createPermission, deletePermission, updatePermission } from "@/lib/permissions/write-permissions";

export async function createPermissionAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, newPermissionForm, (input) => createPermission(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/permissions/${result.value.id}`);
}

export async function updatePermissionAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, permissionForm, ({ id, ...patch }) => updatePermission(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function deletePermissionAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, permissionForm.pick({ id: true }), ({ id }) => deletePermission(ctx, actor, id));
  if (result.status === "error") return result;
  redirect("/admin/permissions");
}
