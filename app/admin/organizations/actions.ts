"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import type { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import type { FormState } from "@/lib/forms/schemas";
import { mailServerForm, testMailForm } from "@/lib/mail/schemas";
import { sendTestMail } from "@/lib/mail/send-test-mail";
import { createMailServer, deleteMailServer, updateMailServer } from "@/lib/mail/servers";
import { setAdmin } from "@/lib/organizations/admins";
import { foundOrganization } from "@/lib/organizations/found-organization";
import {
  adminForm,
  deletionForm,
  newOrganization,
  organizationForm,
  passwordRulesForm,
} from "@/lib/organizations/schemas";
import { deleteOrganization, updateOrganization } from "@/lib/organizations/write-organizations";

async function save<Schema extends z.ZodObject>(
  form: FormData,
  schema: Schema,
  operation: (ctx: Context, actor: Actor, input: z.output<Schema>) => Promise<unknown>,
): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, schema, (input) => operation(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function createOrganizationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, newOrganization, (input) => foundOrganization(ctx, actor, input));
  if (result.status === "error") return result;
  // The switcher, in the layout, gains a choice.
  refresh();
  redirect(`/admin/organizations/${result.value.id}`);
}

export async function updateOrganizationAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, organizationForm, (ctx, actor, { id, ...patch }) => updateOrganization(ctx, actor, id, patch));
}

export async function setPasswordRulesAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, passwordRulesForm, (ctx, actor, { id, ...patch }) => updateOrganization(ctx, actor, id, patch));
}

export async function deleteOrganizationAction(_: FormState, form: FormData): Promise<FormState> {
  const result = await save(form, deletionForm, (ctx, actor, { id, confirmation }) =>
    deleteOrganization(ctx, actor, id, confirmation),
  );
  if (result.status === "error") return result;
  redirect("/admin/organizations");
}

export async function appointAdminAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, adminForm, (ctx, actor, { orgId, userId }) => setAdmin(ctx, actor, orgId, userId, true));
}

export async function removeAdminAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, adminForm, (ctx, actor, { orgId, userId }) => setAdmin(ctx, actor, orgId, userId, false));
}

export async function saveMailServerAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, mailServerForm, (ctx, actor, { orgId, version, ...settings }) =>
    version
      ? updateMailServer(ctx, actor, orgId, { ...settings, version })
      : createMailServer(ctx, actor, { ...settings, orgId }),
  );
}

export async function removeMailServerAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, mailServerForm.pick({ orgId: true }), (ctx, actor, { orgId }) =>
    deleteMailServer(ctx, actor, orgId),
  );
}

export async function sendTestMailAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  return attempt(form, testMailForm, ({ orgId, to }) => sendTestMail(ctx, actor, orgId, to));
}
