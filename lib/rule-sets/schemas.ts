import { z } from "zod";
import { description, displayName, id, name, version } from "@/lib/schemas";

const modelId = z.string("Choose a model.").min(1, "Choose a model.").max(200);

const settings = z.object({ name, displayName, description, modelId });
const fields = settings.extend({ adapterId: id.nullable() }).partial();

export const newRuleSet = fields.extend({ orgId: id, name, modelId });
export const ruleSetPatch = fields.extend({ version });

// Forms leave the adapter alone: only programs name one.
export const newRuleSetForm = newRuleSet.omit({ adapterId: true });
export const ruleSetForm = settings.extend({ id, version });

export const newAdapter = z.object({ orgId: id, name });
export const adapterPatch = z.object({ name: name.optional() });

export type NewRuleSet = z.infer<typeof newRuleSet>;
export type RuleSetPatch = z.infer<typeof ruleSetPatch>;
export type NewAdapter = z.infer<typeof newAdapter>;
export type AdapterPatch = z.infer<typeof adapterPatch>;
