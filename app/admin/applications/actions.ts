"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import { applicationSettings, newApplication, type Credentials } from "@/lib/applications/schemas";
import {
  createApplication,
  deleteApplication,
  replaceSecret,
  updateApplication,
} from "@/lib/applications/write-applications";
import type { FormState } from "@/lib/forms/schemas";
import { id, version } from "@/lib/schemas";

const creation = newApplication.pick({ orgId: true, name: true, displayName: true, apiAccess: true });
const settings = applicationSettings.extend({ id, version });
const target = z.object({ id });

export async function createApplicationAction(_: FormState, form: FormData): Promise<FormState<Credentials>> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, creation, (input) => createApplication(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function updateApplicationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, settings, ({ id, ...patch }) => updateApplication(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function replaceSecretAction(_: FormState, form: FormData): Promise<FormState<string>> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => replaceSecret(ctx, actor, id));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteApplicationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => deleteApplication(ctx, actor, id));
  if (result.status === "ok") redirect("/admin/applications");
  return result;
}
