"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { offerProvider, withdrawProvider } from "@/lib/providers/edit-offers";
import { connectionForm, creationForm, mappingForm, offerForm } from "@/lib/providers/form-schemas";
import { createProvider, deleteProvider, updateProvider } from "@/lib/providers/write-providers";
import { id } from "@/lib/schemas";

export async function createProviderAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, creationForm, (input) => createProvider(ctx, actor, input));
  if (result.status === "ok") redirect(`/admin/providers/${result.value.id}`);
  return result;
}

export async function updateProviderAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, connectionForm, ({ id, ...patch }) => updateProvider(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function updateMappingAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, mappingForm, ({ providerId, version, ...mapping }) =>
    updateProvider(ctx, actor, providerId, { version, mapping }),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteProviderAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), ({ id }) => deleteProvider(ctx, actor, id));
  if (result.status === "ok") redirect("/admin/providers");
  return result;
}

export async function offerProviderAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, offerForm, ({ id, version, ...offer }) =>
    offerProvider(ctx, actor, { id, version }, offer),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function withdrawProviderAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id, providerId: id }), ({ id, providerId }) =>
    withdrawProvider(ctx, actor, { id }, providerId),
  );
  if (result.status === "ok") refresh();
  return result;
}
