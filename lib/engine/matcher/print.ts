import type { Vocabulary } from "./parse";
import type { Expr } from "./tree";

const JOINED = new Set<Expr["kind"]>(["and", "or", "binary", "if"]);

/** An expression in the matcher's own syntax. */
export function printExpr(expr: Expr, names: Vocabulary): string {
  const list = (args: readonly Expr[]): string => args.map((arg) => printExpr(arg, names)).join(", ");
  const operand = (arg: Expr): string => (JOINED.has(arg.kind) ? `(${printExpr(arg, names)})` : printExpr(arg, names));

  switch (expr.kind) {
    case "literal":
      return JSON.stringify(expr.value);
    case "request":
      return `r.${[names.request[expr.field], ...expr.path].join(".")}`;
    case "policy":
      return `p.${names.policy[expr.column]}`;
    case "eval":
      return `eval(p.${names.policy[expr.column]})`;
    case "and":
    case "or":
      return expr.args
        .map((arg) => (arg.kind === "binary" ? printExpr(arg, names) : operand(arg)))
        .join(expr.kind === "and" ? " && " : " || ");
    case "not":
      return `!${operand(expr.args[0])}`;
    case "list":
      return `(${list(expr.args)})`;
    case "binary":
      return expr.args.map(operand).join(` ${expr.operator} `);
    case "if":
      return `${operand(expr.args[0])} ? ${operand(expr.args[1])} : ${operand(expr.args[2])}`;
    case "call":
      return `${expr.name}(${list(expr.args)})`;
    case "role":
      return `${expr.graph}(${list(expr.args.slice(0, names.roles.find(({ name }) => name === expr.graph)?.arity))})`;
  }
}
