import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { adapters, rules, ruleSets, type RuleSet } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { checkRulesFit } from "@/lib/models/check-fit";
import { validModel } from "@/lib/models/inspect-model";
import { holdModel } from "@/lib/models/read-models";
import { Refusal } from "@/lib/refusal";
import { missingRuleSet, readRuleSets } from "./read-rule-sets";
import type { NewRuleSet, RuleSetPatch } from "./schemas";

const conflicts = {
  rule_sets_name: () => new Refusal("rule_set.name_taken", { field: "name" }),
  rule_sets_adapter: () => new Refusal("adapter.taken", { field: "adapterId" }),
  rule_sets_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

/** The rule set as it stands now, with names for its ids. */
async function audited(tx: Database, id: string): Promise<object> {
  const { model, modelId, adapterId, ...ruleSet } = only(await readRuleSets(tx, eq(ruleSets.id, id)));
  return { ...ruleSet, model: model.name };
}

/** Rule writes take the same lock, so none slips in while the set is checked or deleted. */
async function lock(ctx: Context, actor: Actor, tx: Database, id: string, action: "update" | "delete") {
  const [row] = await tx.select().from(ruleSets).where(eq(ruleSets.id, id)).for("no key update");
  const ruleSet = authorizeRow(ctx, actor, row, "rule-set", action, missingRuleSet);
  if (ruleSet.static) throw new Refusal("rule_set.static");
  return ruleSet;
}

async function holdAdapter(tx: Database, orgId: string, adapterId: string): Promise<void> {
  const where = and(eq(adapters.id, adapterId), eq(adapters.orgId, orgId));
  const [adapter] = await tx.select().from(adapters).where(where).for("share");
  if (!adapter) throw new Refusal("reference.unknown", { field: "adapterId" });
}

export async function createRuleSet(ctx: Context, actor: Actor, input: NewRuleSet): Promise<RuleSet> {
  authorize(ctx, actor, input.orgId, "rule-set", "create");
  return change(ctx, actor, async (tx, record) => {
    await holdModel(tx, input.orgId, input.modelId);
    if (input.adapterId) await holdAdapter(tx, input.orgId, input.adapterId);
    const ruleSet = only(await onViolation(tx.insert(ruleSets).values(input).returning(), conflicts));
    record("add-enforcer", { object: ruleSet, after: await audited(tx, ruleSet.id) });
    return ruleSet;
  });
}

/** Resolves to whether anything changed. */
export async function updateRuleSet(ctx: Context, actor: Actor, id: string, patch: RuleSetPatch): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const current = await lock(ctx, actor, tx, id, "update");
    const fields = edits(current, patch);
    if (!fields) return false;
    if (fields.adapterId) await holdAdapter(tx, current.orgId, fields.adapterId);
    if (fields.modelId !== undefined) {
      const { text } = await holdModel(tx, current.orgId, fields.modelId);
      await checkRulesFit(tx, current, validModel(text, "modelId"), "modelId");
    }

    const before = await audited(tx, id);
    const update = tx
      .update(ruleSets)
      .set({ ...fields, ...nextVersion(ctx, current) })
      .where(eq(ruleSets.id, id));
    const ruleSet = only(await onViolation(update.returning(), conflicts));
    record("update-enforcer", { object: ruleSet, before, after: await audited(tx, id) });
    return true;
  });
}

/** Its rules go with it. */
export async function deleteRuleSet(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const ruleSet = await lock(ctx, actor, tx, id, "delete");
    const before = { ...(await audited(tx, id)), ruleCount: await tx.$count(rules, eq(rules.ruleSetId, id)) };
    await tx.delete(ruleSets).where(eq(ruleSets.id, id));
    record("delete-enforcer", { object: ruleSet, before });
  });
}
