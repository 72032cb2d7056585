import { blame, EngineError, quote } from "./errors";
import { builtIns } from "./functions/built-ins";
import { Regexes } from "./functions/regex";
import { limits } from "./limits";
import { parseCondition } from "./matcher/parse";
import { nodesOf, type Expr } from "./matcher/tree";
import type { Model } from "./model";

export type RuleCheck = (ptype: string, values: readonly string[]) => void;

interface ColumnCheck {
  column: number;
  check: (value: string) => void;
}

function badRule(message: string): never {
  throw new EngineError("rule.invalid", message);
}

/** Throws an `EngineError` if the model cannot take the row. For many rows, `ruleChecker` is faster. */
export function checkRule(model: Model, ptype: string, values: readonly string[], tagColumns = 0): void {
  ruleChecker(model, tagColumns)(ptype, values);
}

/** Rows are checked as they are written, because the index would hide a broken one from most requests. */
export function ruleChecker(model: Model, tagColumns = 0, regexes = new Regexes()): RuleCheck {
  const checks = columnChecks(model, regexes);

  return (ptype, values) => {
    const columns = model.columns.get(ptype);
    if (!columns) badRule(`The model has no ${quote(ptype)} rows. Use ${[...model.columns.keys()].join(" or ")}.`);
    const given = values.length - (ptype === "p" ? tagColumns : 0);
    if (given !== columns.length) {
      const hint = given > columns.length ? " Put a value that has a comma in double quotes." : "";
      badRule(`A ${ptype} row has ${columns.length} values (${columns.join(", ")}), but this has ${given}.${hint}`);
    }
    for (const value of values) {
      if (value.length > limits.valueLength) badRule(`Keep each value to ${limits.valueLength} characters.`);
      if (/[\0\r\n]/.test(value)) badRule(`${quote(value)} has a line break or NUL in it. Keep a rule on one line.`);
    }
    if (ptype !== "p") return;
    for (const { column, check } of checks) {
      try {
        check(values[column] ?? "");
      } catch (error) {
        throw blame(error, "rule.invalid", { prefix: `Column ${columns[column]}: ` });
      }
    }
  };
}

function columnChecks(model: Model, regexes: Regexes): ColumnCheck[] {
  const nodes = nodesOf(model.matcher);
  const checks: ColumnCheck[] = [
    { column: model.policy.indexOf("eft"), check: checkEffect },
    { column: model.policy.indexOf("priority"), check: checkPriority },
  ];
  const unlessSpecial = (column: number, check: ColumnCheck["check"]) => {
    const special = specialValues(nodes, column);
    checks.push({ column, check: (value) => special.includes(value) || check(value) });
  };

  for (const node of nodes) {
    if (node.kind === "eval") unlessSpecial(node.column, (text) => checkCondition(text, model, regexes));
    if (node.kind !== "call") continue;
    const { check } = builtIns[node.name];
    node.args.forEach((arg, position) => {
      if (check && arg.kind === "policy") unlessSpecial(arg.column, (value) => check(regexes, value, position));
    });
  }
  return checks.filter(({ column }) => column >= 0);
}

/** In `p.act == "*" || regexMatch(r.act, p.act)`, `*` is a fine value though it is no regex. */
function specialValues(nodes: Expr[], column: number): unknown[] {
  return nodes.flatMap((node) => {
    if (node.kind !== "binary" || (node.operator !== "==" && node.operator !== "!=")) return [];
    if (!node.args.some((arg) => arg.kind === "policy" && arg.column === column)) return [];
    return node.args.flatMap((arg) => (arg.kind === "literal" ? [arg.value] : []));
  });
}

/** Casbin passes over an effect it does not know, which would turn a misspelt deny into no rule at all. */
function checkEffect(value: string): void {
  if (!["allow", "deny", "indeterminate", ""].includes(value)) badRule(`Write allow or deny, not ${quote(value)}.`);
}

function checkPriority(value: string): void {
  if (!/^[-+]?\d{1,15}$/.test(value)) badRule(`Write a whole number, not ${quote(value)}. The lowest wins.`);
}

function checkCondition(text: string, model: Model, regexes: Regexes): void {
  const nodes = nodesOf(parseCondition(text, model, regexes));
  if (nodes.some(({ kind }) => kind === "eval")) badRule("A rule cannot call eval. Write the condition out.");
}
