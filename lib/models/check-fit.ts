import { and, eq, gt } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { permissions, rules, ruleSets } from "@/db/schema";
import { isEngineError, Pace, ruleChecker, type Model } from "@/lib/engine";
import { quote } from "@/lib/engine/errors";
import { misfitFinder } from "@/lib/permissions/misfit";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "@/lib/roles/schemas";

const PAGE = 2000;

function breaks(field: string, what: string, reason: string): Refusal {
  return new Refusal("model.breaks_rules", { field, message: `This would break ${what}. ${reason}` });
}

/** Refuses a model that cannot take one of the set's rules. Inactive ones count, since they can be switched on. */
export async function checkRulesFit(tx: Database, ruleSet: Reference, model: Model, field: string): Promise<void> {
  const check = ruleChecker(model);
  const pace = new Pace();
  for (let after: number | undefined = 0; after !== undefined;) {
    const page: { id: number; ptype: string; values: string[] }[] = await tx
      .select({ id: rules.id, ptype: rules.ptype, values: rules.values })
      .from(rules)
      .where(and(eq(rules.ruleSetId, ruleSet.id), gt(rules.id, after)))
      .orderBy(rules.id)
      .limit(PAGE);
    for (const { ptype, values } of page) {
      try {
        check(ptype, values);
      } catch (error) {
        if (!isEngineError(error)) throw error;
        throw breaks(field, `the rule ${quote([ptype, ...values].join(", "))} in ${ruleSet.name}`, error.message);
      }
      if (pace.due) await pace.rest();
    }
    after = page[PAGE - 1]?.id;
  }
}

/** Refuses a new text for a stored model if any rule or permission would not fit it. Lock the model's row first. */
export async function checkUsesFit(tx: Database, modelId: string, model: Model): Promise<void> {
  for (const ruleSet of await tx.select().from(ruleSets).where(eq(ruleSets.modelId, modelId)).orderBy(ruleSets.name)) {
    await checkRulesFit(tx, ruleSet, model, "text");
  }

  const misfitOf = misfitFinder(model);
  for (let after: string | undefined = ""; after !== undefined;) {
    const page: (typeof permissions.$inferSelect)[] = await tx
      .select()
      .from(permissions)
      .where(and(eq(permissions.modelId, modelId), gt(permissions.id, after)))
      .orderBy(permissions.id)
      .limit(PAGE);
    for (const permission of page) {
      const misfit = await misfitOf(permission);
      if (misfit) throw breaks("text", `the permission ${permission.name}`, misfit.reason);
    }
    after = page[PAGE - 1]?.id;
  }
}
