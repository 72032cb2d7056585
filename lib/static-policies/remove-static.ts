import { and, eq } from "drizzle-orm";
import { models, permissions, rules, ruleSets } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { parseModel } from "@/lib/engine";
import { setStaticRules } from "@/lib/rules/import-rules";
import { needsStaticRules } from "./needs-rules";
import { lockStored, setFileProblem, type StaticName } from "./stored";

/**
 * Removes what a model file brought. The set and the model stay while admins' own work depends on them, and then it
 * resolves to the reason. A set that stays loses its static rules, unless it would allow more without them.
 */
export function removeStatic(ctx: Context, id: StaticName): Promise<string | undefined> {
  return change(ctx, system, async (tx, record) => {
    const { set, model } = await lockStored(tx, id);
    if (!model?.static) return undefined;
    const gone = `The model file of ${id.orgName}/${id.name} is gone`;

    if (set?.static) {
      const stays = (await tx.$count(rules, and(eq(rules.ruleSetId, set.id), eq(rules.static, false)))) > 0;
      const keepsRules = stays && (await needsStaticRules(tx, set.id, parseModel(model.text)));
      if (!keepsRules) await setStaticRules(tx, record, set.id, []);
      if (stays) {
        const problem = `${gone}, but its rule set has rules that admins added. Remove them, or bring the file back.`;
        await setFileProblem(ctx, tx, record, set, problem);
        return problem;
      }
      await tx.delete(ruleSets).where(eq(ruleSets.id, set.id));
      record("delete-enforcer", { object: set, before: set });
    }

    const uses =
      (await tx.$count(ruleSets, eq(ruleSets.modelId, model.id))) +
      (await tx.$count(permissions, eq(permissions.modelId, model.id)));
    if (uses > 0) return `${gone}, but permissions or rule sets use it. Give them another, or bring the file back.`;
    await tx.delete(models).where(eq(models.id, model.id));
    record("delete-model", { object: model, before: model });
    return undefined;
  });
}
