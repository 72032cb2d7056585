import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { models, policyHeads, ruleSets } from "@/db/schema";
import { Enforcer, parseModel } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import { RuleAdapter } from "@/lib/rules/adapter";
import { SNAPSHOT } from "@/lib/rules/stored-rules";

export interface LoadedRules {
  enforcer: Enforcer;
  /** The revision it was read at. */
  revision: number;
}

/** Compiles a rule set from one snapshot of the database, without holding up the process. */
export function loadRuleSet(db: Database, id: string, now: () => number): Promise<LoadedRules> {
  return db.transaction(async (tx) => {
    const [set] = await tx
      .select({ model: models.text, revision: policyHeads.revision })
      .from(ruleSets)
      .innerJoin(models, eq(models.id, ruleSets.modelId))
      .leftJoin(policyHeads, eq(policyHeads.orgId, ruleSets.orgId))
      .where(eq(ruleSets.id, id));
    if (!set) throw new Refusal("rule_set.not_found");
    const enforcer = new Enforcer(parseModel(set.model), { now });
    for await (const page of new RuleAdapter(tx, id).pages()) await enforcer.load(page);
    return { enforcer, revision: set.revision ?? 0 };
  }, SNAPSHOT);
}
