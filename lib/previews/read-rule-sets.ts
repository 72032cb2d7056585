import { and, eq, or, type SQL } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { models, ruleSets } from "@/db/schema";
import { parseModel, type Model } from "@/lib/engine";
import { editedIds, type PolicyDelta } from "@/lib/policies/delta";
import type { RuleLine } from "@/lib/rules/schemas";
import { activeRules } from "@/lib/rules/stored-rules";

export interface RuleSetContents {
  id: string;
  name: string;
  modelText: string;
  model: Model;
  rules: RuleLine[];
}

/** Of a row of `rule_sets`: the delta can change its decisions. */
export function touchedBy(delta: PolicyDelta): SQL | undefined {
  const ids = [...editedIds(delta.ruleSets), ...(delta.rules ?? []).map(({ ruleSetId }) => ruleSetId)];
  return or(among(ruleSets.id, ids), among(ruleSets.modelId, editedIds(delta.models)));
}

export async function readContents(db: Database, orgId: string, where: SQL | undefined): Promise<RuleSetContents[]> {
  const sets = await db
    .select({ id: ruleSets.id, name: ruleSets.name, modelText: models.text })
    .from(ruleSets)
    .innerJoin(models, eq(models.id, ruleSets.modelId))
    .where(and(eq(ruleSets.orgId, orgId), where));
  const contents: RuleSetContents[] = [];
  for (const set of sets) {
    const rules: RuleLine[] = [];
    for await (const page of activeRules(db, set.id)) rules.push(...page);
    contents.push({ ...set, model: parseModel(set.modelText), rules });
  }
  return contents;
}
