import type { Model } from "@/lib/engine";
import { nodesOf, type Expr } from "@/lib/engine/matcher/tree";
import type { Source } from "@/lib/engine/plan";

const BOOKKEEPING = ["dom", "eft", "priority", "permissionId"];

function isField(expr: Expr, field: number): boolean {
  return expr.kind === "request" && expr.field === field && expr.path.length === 0;
}

function names(source: Source, field: number): boolean {
  if (source.kind === "equal") return isField(source.value, field);
  return source.kind === "role" && source.graph === "g" && field === 0 && isField(source.member, 0);
}

function requires({ plan }: Model, column: number, field: number): boolean {
  return plan.terms.some((term) => term.column === column && term.sources.every((source) => names(source, field)));
}

/** For each value of a request, the column of a rule that stands for it, or -1. */
export function columnsOf({ request, policy }: Model): number[] {
  const free = policy.flatMap((name, column) => (BOOKKEEPING.includes(name) ? [] : column));
  return request.map((name) => (name === "dom" ? policy.indexOf(name) : (free.shift() ?? -1)));
}

/** A rule can match only its own subject, or whoever holds that as a role. So other people's rules can be left out. */
export function followsSubject(model: Model): boolean {
  const asksOfOthers = (expr: Expr): boolean =>
    expr.kind === "eval" || (expr.kind === "role" && expr.graph === "g" && !isField(expr.args[0], 0));
  return columnsOf(model)[0] === 0 && requires(model, 0, 0) && !nodesOf(model.matcher).some(asksOfOthers);
}

/** A rule can match only the request that it spells out. So trying each rule's request tries them all. */
export function isLiteral(model: Model): boolean {
  return followsSubject(model) && columnsOf(model).every((column, field) => requires(model, column, field));
}
