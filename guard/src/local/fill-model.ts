import type { Model } from "casbin";
import type { Rule } from "./rule-source.js";

/** Node-casbin runs an `eval` condition as JavaScript, so whoever edits rules could run code in this process. */
export function refuseEval(model: Model): void {
  for (const { value } of model.model.get("m")?.values() ?? []) {
    if (/\beval\s*\(/.test(value)) throw new TypeError("A matcher with eval() needs the remote enforcer.");
  }
}

/** Replaces the model's rules. Values go in as they are: Casbin's own line loader would trim and split them. */
export function fillModel(model: Model, rules: readonly Rule[]): void {
  refuseEval(model);
  for (const section of ["p", "g"]) {
    for (const [ptype, definition] of model.model.get(section) ?? []) {
      const columns = definition.value.split(",").map((column) => column.trim());
      definition.policy = rules.filter((rule) => rule.ptype === ptype).map((rule) => row(rule, columns));
    }
  }
}

function row({ ptype, values }: Rule, columns: string[]): string[] {
  // Were an `eft` column dropped, a deny would allow.
  if (values.length !== columns.length) {
    throw new TypeError(
      `Gatehouse's ${ptype} rules have ${values.length} columns, but this service's model has ${columns.length}.`,
    );
  }
  // Node-casbin takes an empty effect as allow, and Gatehouse does not.
  return values.map((value, column) => (value === "" && columns[column] === "eft" ? "indeterminate" : value));
}
