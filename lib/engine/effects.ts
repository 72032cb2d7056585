import type { Row } from "./matcher/compile";
import type { Effect } from "./model";

/** A `p` row as the enforcer holds it. */
export interface Rule {
  readonly values: Row;
  /** `undefined` for a rule that neither allows nor denies. */
  readonly allows: boolean | undefined;
  readonly priority: number;
  readonly sequence: number;
}

export interface Decision {
  allow: boolean;
  /** The rule that decided, with its tags. There is none when the model's default did. */
  rule: readonly string[] | undefined;
}

export function inOrder(a: Rule, b: Rule): number {
  return a.priority - b.priority || a.sequence - b.sequence;
}

/** Walks rules in order and stops as soon as no later one could change the answer. */
export function applyEffect(effect: Effect, rules: Iterable<Rule>, matches: (row: Row) => boolean): Decision {
  let allowedBy: Row | undefined;
  for (const { values, allows } of rules) {
    if (allows === undefined) continue;
    const counts = allows ? effect !== "deny-override" && !allowedBy : effect !== "allow-override";
    if (!counts || !matches(values)) continue;
    if (!allows || effect !== "allow-and-deny") return { allow: allows, rule: values };
    allowedBy = values;
  }
  return { allow: effect === "deny-override" || allowedBy !== undefined, rule: allowedBy };
}
