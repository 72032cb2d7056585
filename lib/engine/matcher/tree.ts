import type { FunctionName } from "../functions/built-ins";

export type Operator = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "+" | "-" | "*" | "/" | "%" | "**";

/** A checked expression. It can name nothing but the request, the rule, role graphs and the built-in functions. */
export type Expr =
  | { kind: "literal"; value: string | number | boolean | null }
  | { kind: "request"; field: number; name: string; path: readonly string[] }
  | { kind: "policy"; column: number }
  | { kind: "eval"; column: number }
  | { kind: "and" | "or" | "list"; args: readonly Expr[] }
  | { kind: "not"; args: readonly [Expr] }
  | { kind: "binary"; operator: Operator; args: readonly [Expr, Expr] }
  | { kind: "if"; args: readonly [Expr, Expr, Expr] }
  | { kind: "call"; name: FunctionName; args: readonly Expr[] }
  | { kind: "role"; graph: string; args: readonly [member: Expr, role: Expr, domain: Expr] };

/** The expression and everything inside it. */
export function nodesOf(expr: Expr): Expr[] {
  const nodes = [expr];
  for (const node of nodes) if ("args" in node) nodes.push(...node.args);
  return nodes;
}

export function readsRule(expr: Expr): boolean {
  return nodesOf(expr).some(({ kind }) => kind === "policy" || kind === "eval");
}
