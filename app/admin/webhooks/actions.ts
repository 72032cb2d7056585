"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { id } from "@/lib/schemas";
import { creationForm, editForm, rotationForm } from "@/lib/webhooks/form-schemas";
import { sendTest } from "@/lib/webhooks/send-by-hand";
import { createWebhook, deleteWebhook, rotateSecret, updateWebhook } from "@/lib/webhooks/write-webhooks";

export async function createWebhookAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  return attempt(form, creationForm, ({ headersSecret: headers, ...input }) =>
    createWebhook(ctx, actor, { ...input, headers }),
  );
}

export async function updateWebhookAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, editForm, ({ id, headersSecret: headers, ...patch }) =>
    updateWebhook(ctx, actor, id, { ...patch, headers }),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function rotateWebhookSecretAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, rotationForm, ({ id, ...rotation }) => rotateSecret(ctx, actor, id, rotation));
  if (result.status === "ok") refresh();
  return result;
}

export async function testWebhookAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), ({ id }) => sendTest(ctx, actor, id));
  if (result.status === "ok") redirect(`/admin/deliveries/${result.value}`);
  return result;
}

export async function deleteWebhookAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), ({ id }) => deleteWebhook(ctx, actor, id));
  if (result.status === "ok") redirect("/admin/webhooks");
  return result;
}
