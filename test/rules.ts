import { models, ruleSets } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { importRules } from "@/lib/rules/import-rules";
import { PATHS } from "./policy";

/** A rule set and a model, both called `name`. */
export async function addRuleSet(ctx, { id: orgId }, name, { text = PATHS, csv = "" } = {}) {
  const set = await change(ctx, system, async (tx, record) => {
    const [model] = await tx.insert(models).values({ orgId, name, text }).returning();
    const [after] = await tx.insert(ruleSets).values({ orgId, name, modelId: model.id }).returning();
    record("add-model", { object: model, after: model });
    record("add-enforcer", { object: after, after });
    return after;
  });
  await importRules(ctx, system, set.id, csv);
  return set;
}
