"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import { listApplications } from "@/lib/applications/read-applications";
import type { FormState } from "@/lib/forms/schemas";
import { codeInvitationForm, emailInvitationForm, invitationForm } from "@/lib/invitations/schemas";
import { inviteByEmail, sendInvitation } from "@/lib/invitations/send-invitation";
import { createInvitation, deleteInvitation, updateInvitation } from "@/lib/invitations/write-invitations";
import { pickerSearch, type Option } from "@/lib/lists/schemas";
import { id } from "@/lib/schemas";

const target = invitationForm.pick({ id: true });

export async function inviteByEmailAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, emailInvitationForm, (input) => inviteByEmail(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/invitations/${result.value.id}`);
}

export async function createInvitationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, codeInvitationForm, (input) => createInvitation(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/invitations/${result.value.id}`);
}

export async function updateInvitationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, invitationForm, ({ id, ...patch }) => updateInvitation(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function sendInvitationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => sendInvitation(ctx, actor, id));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteInvitationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => deleteInvitation(ctx, actor, id));
  if (result.status === "error") return result;
  redirect("/admin/invitations");
}

/** For a picker: `searchApplicationsAction.bind(null, orgId)`. */
export async function searchApplicationsAction(orgId: string, text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  const query = { q: pickerSearch.parse(text), sort: "name", page: 1 };
  const { rows } = await listApplications(ctx, actor, id.parse(orgId), query);
  return rows.map(({ id, name, allowSignUp }) => ({
    id,
    label: name,
    hint: allowSignUp ? undefined : "Sign-up closed",
  }));
}
