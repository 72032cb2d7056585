"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import type { FormFailure, FormState, FormSuccess } from "@/lib/forms/schemas";
import { pickerSearch, type Option } from "@/lib/lists/schemas";
import { searchModels } from "@/lib/models/read-models";
import { newRuleSetForm, ruleSetForm } from "@/lib/rule-sets/schemas";
import { createRuleSet, deleteRuleSet, updateRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { startRuleExport, startRuleImport } from "@/lib/rules/jobs";
import { ruleImport } from "@/lib/rules/schemas";
import { addRule, removeRule, replaceRule, setRuleActive } from "@/lib/rules/write-rules";
import { id } from "@/lib/schemas";
import { changedRuleForm, newRuleForm, postedValues, ruleKeyForm, ruleSwitchForm } from "./forms";

export async function createRuleSetAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, newRuleSetForm, (input) => createRuleSet(ctx, actor, input));
  if (result.status === "error") return result;
  redirect(`/admin/rule-sets/${result.value.id}`);
}

export async function updateRuleSetAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, ruleSetForm, ({ id, ...patch }) => updateRuleSet(ctx, actor, id, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteRuleSetAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, ruleSetForm.pick({ id: true }), ({ id }) => deleteRuleSet(ctx, actor, id));
  if (result.status === "error") return result;
  redirect("/admin/rule-sets");
}

export async function addRuleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, newRuleForm, ({ ruleSetId, ...rule }) =>
    addRule(ctx, actor, ruleSetId, { ...rule, values: postedValues(form) }),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function replaceRuleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, changedRuleForm, ({ ruleSetId, ruleId, ...rule }) =>
    replaceRule(ctx, actor, ruleSetId, ruleId, { ...rule, values: postedValues(form) }),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function removeRuleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, ruleKeyForm, ({ ruleSetId, ruleId }) => removeRule(ctx, actor, ruleSetId, ruleId));
  if (result.status === "ok") refresh();
  return result;
}

export async function setRuleActiveAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, ruleSwitchForm, ({ ruleSetId, ruleId, active }) =>
    setRuleActive(ctx, actor, ruleSetId, ruleId, active),
  );
  if (result.status === "ok") refresh();
  return result;
}

export async function importRulesAction(form: FormData): Promise<FormSuccess<string> | FormFailure> {
  const { ctx, actor } = await editing(form);
  return attempt(form, ruleImport, (input) => startRuleImport(ctx, actor, input));
}

export async function exportRulesAction(form: FormData): Promise<FormSuccess<string> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return attempt(form, ruleImport.pick({ ruleSetId: true }), ({ ruleSetId }) => startRuleExport(ctx, actor, ruleSetId));
}

/** For a picker: `modelChoicesAction.bind(null, orgId)`. */
export async function modelChoicesAction(orgId: string, text: string): Promise<Option[]> {
  const { ctx, actor } = await signedIn();
  return searchModels(ctx, actor, id.parse(orgId), pickerSearch.parse(text));
}
