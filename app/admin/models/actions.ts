"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { pickerSearch, type Option } from "@/lib/lists/schemas";
import { inspectDraft, searchModels } from "@/lib/models/read-models";
import { modelForm, modelText, newModel, type ModelReport } from "@/lib/models/schemas";
import { createModel, deleteModel, updateModel } from "@/lib/models/write-models";
import { id } from "@/lib/schemas";

export async function createModelAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, newModel, (input) => createModel(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/models/${result.value.id}`);
}

export async function updateModelAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, modelForm, ({ id, ...patch }) => updateModel(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteModelAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, modelForm.pick({ id: true }), ({ id }) => deleteModel(ctx, actor, id));
  if (result.status === "error") return result;
  redirect("/admin/models");
}

/** For the editor: `inspectModelAction.bind(null, orgId)`. */
export async function inspectModelAction(orgId: string, text: string): Promise<ModelReport> {
  const { ctx, actor } = await signedIn();
  return inspectDraft(ctx, actor, id.parse(orgId), modelText.parse(text));
}

/** For a picker: `searchModelsAction.bind(null, orgId)`. */
export async function searchModelsAction(orgId: string, text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  return searchModels(ctx, actor, id.parse(orgId), pickerSearch.parse(text));
}
