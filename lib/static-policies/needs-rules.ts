import { and, arrayContains, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { rules } from "@/db/schema";
import { Enforcer, isEngineError, type Model } from "@/lib/engine";
import { readsRule } from "@/lib/engine/matcher/tree";

/** Whether the set could allow more without its static rules. Then a file lost by accident must not take them along. */
export async function needsStaticRules(tx: Database, ruleSetId: string, model: Model): Promise<boolean> {
  if (!readsRule(model.matcher)) return false;
  if (model.effect === "deny-override" || allowsWithoutRules(model)) return true;
  if (model.effect === "allow-override") return false;
  const denies = and(eq(rules.ruleSetId, ruleSetId), eq(rules.static, true), arrayContains(rules.values, ["deny"]));
  return (await tx.$count(rules, denies)) > 0;
}

/** With no rules, the matcher is tried on a blank row, and a blank regular expression matches anything. */
function allowsWithoutRules(model: Model): boolean {
  try {
    return new Enforcer(model).enforce(model.request.map((field) => `any ${field}`));
  } catch (error) {
    if (isEngineError(error)) return false;
    throw error;
  }
}
