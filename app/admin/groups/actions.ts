"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { addGroupMembers, removeGroupMembers } from "@/lib/groups/members";
import { searchGroups } from "@/lib/groups/read-groups";
import { groupForm, groupMembersForm, joinGroupForm, newGroup } from "@/lib/groups/schemas";
import { createGroup, deleteGroup, updateGroup } from "@/lib/groups/write-groups";
import { pickerSearch, type Option } from "@/lib/lists/schemas";
import { id } from "@/lib/schemas";

export async function createGroupAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, newGroup, (input) => createGroup(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/groups/${result.value.id}`);
}

export async function updateGroupAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, groupForm, ({ id, ...patch }) => updateGroup(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteGroupAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, groupForm.pick({ id: true }), ({ id }) => deleteGroup(ctx, actor, id));
  if (result.status === "error") return result;
  redirect("/admin/groups");
}

export async function addGroupMembersAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, groupMembersForm, ({ groupId, userIds }) =>
    addGroupMembers(ctx, actor, groupId, userIds),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function joinGroupAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, joinGroupForm, ({ groupId, userId }) =>
    addGroupMembers(ctx, actor, groupId, [userId]),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function removeGroupMembersAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, groupMembersForm, ({ groupId, userIds }) =>
    removeGroupMembers(ctx, actor, groupId, userIds),
  );
  if (result.status === "ok") refresh();
  return result;
}

/** For a picker: `searchGroupsAction.bind(null, orgId)`. */
export async function searchGroupsAction(orgId: string, text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  return searchGroups(ctx, actor, id.parse(orgId), pickerSearch.parse(text));
}
