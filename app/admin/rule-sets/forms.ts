import { z } from "zod";
import { newRule, ruleId } from "@/lib/rules/schemas";
import { id } from "@/lib/schemas";

export const newRuleForm = newRule.omit({ values: true }).extend({ ruleSetId: id });
export const ruleKeyForm = z.object({ ruleSetId: id, ruleId });
export const changedRuleForm = newRuleForm.extend({ ruleId });
export const ruleSwitchForm = ruleKeyForm.extend({ active: z.boolean() });

/** The fields `v0`, `v1`… Only the model knows how many there should be, and an empty one keeps its place. */
export function postedValues(form: FormData): string[] {
  const values: string[] = [];
  for (let value = form.get("v0"); typeof value === "string"; value = form.get(`v${values.length}`)) values.push(value);
  return values;
}
