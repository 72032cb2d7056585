import type { FilteredAdapter, Model } from "casbin";
import { or } from "drizzle-orm";
import type { Database } from "@/db/connect";
import type { RuleLine } from "./schemas";
import { activeRules, ruleCondition, type RuleFilter } from "./stored-rules";

/**
 * One rule set as a Casbin adapter, for our engine and for a stock enforcer. It only reads: a write needs an author,
 * an audit event and a revision, so it goes through the operations beside this file.
 */
export class RuleAdapter implements FilteredAdapter {
  readonly #db: Database;
  readonly #ruleSetId: string;
  #filtered = false;

  constructor(db: Database, ruleSetId: string) {
    this.#db = db;
    this.#ruleSetId = ruleSetId;
  }

  /** The active rules in order: all of them, or those that pass any of the filters. */
  pages(filters: RuleFilter[] = []): AsyncGenerator<RuleLine[]> {
    return activeRules(this.#db, this.#ruleSetId, or(...filters.map(ruleCondition)));
  }

  loadPolicy(model: Model): Promise<void> {
    return this.loadFilteredPolicy(model, []);
  }

  /** Passes over the rules that the model has, which is what makes loading incremental. */
  async loadFilteredPolicy(model: Model, filters: RuleFilter[] = []): Promise<void> {
    for (const section of ["p", "g"]) {
      for (const [ptype, { policy }] of model.model.get(section) ?? []) {
        const own = filters.length > 0 ? filters.filter((filter) => filter.ptype === ptype) : [{ ptype }];
        if (own.length === 0) continue;
        const held = new Set(policy.map((values) => JSON.stringify(values)));
        for await (const page of this.pages(own)) {
          for (const { values } of page) if (!held.has(JSON.stringify(values))) policy.push([...values]);
        }
      }
    }
    this.#filtered = filters.length > 0;
  }

  isFiltered(): boolean {
    return this.#filtered;
  }

  savePolicy = readOnly;
  addPolicy = readOnly;
  removePolicy = readOnly;
  removeFilteredPolicy = readOnly;
}

// Casbin passes over an error that says "not implemented", and would then hold a rule that was never stored.
function readOnly(): Promise<never> {
  return Promise.reject(new Error("This adapter only reads. Change rules with addRule, replaceRule and removeRule."));
}
