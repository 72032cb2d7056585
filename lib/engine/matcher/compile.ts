import { builtIns, type Tools } from "../functions/built-ins";
import type { Expr } from "./tree";
import { asBoolean, asText, operations, type Request } from "./values";

export type Row = readonly string[];
export type Evaluate = (request: Request, row: Row) => unknown;
export type Condition = (request: Request, row: Row) => boolean;

/** All that an expression can reach beyond the request and the rule. */
export interface Runtime extends Tools {
  /** Gives the member itself and every role it holds. */
  reach(graph: string): (member: string, domain: string) => readonly string[];
  /** The condition written in a rule, for `eval`. */
  condition(text: string): Condition;
}

export function compileCondition(expr: Expr, runtime: Runtime): Condition {
  const evaluate = compile(expr, runtime);
  return (request, row) => asBoolean(evaluate(request, row));
}

/** Builds a closure per node, so no text is ever run as code and the tree is walked only once. */
export function compile(expr: Expr, runtime: Runtime): Evaluate {
  const value = (arg: Expr) => compile(arg, runtime);
  const condition = (arg: Expr) => compileCondition(arg, runtime);

  switch (expr.kind) {
    case "literal":
      return () => expr.value;
    case "request": {
      const { field, name, path } = expr;
      return path.length > 0 ? (request) => request.attribute(field, name, path) : (request) => request.args[field];
    }
    case "policy":
      return (_, row) => row[expr.column];
    case "eval":
      return (request, row) => runtime.condition(row[expr.column] ?? "")(request, row);
    case "and":
    case "or": {
      const parts = expr.args.map(condition);
      const decisive = expr.kind === "or";
      return (request, row) => {
        for (const part of parts) if (part(request, row) === decisive) return decisive;
        return !decisive;
      };
    }
    case "not": {
      const inner = condition(expr.args[0]);
      return (request, row) => !inner(request, row);
    }
    case "list": {
      const items = expr.args.map(value);
      return (request, row) => items.map((item) => item(request, row));
    }
    case "binary": {
      const [operate, left, right] = [operations[expr.operator], value(expr.args[0]), value(expr.args[1])];
      return (request, row) => operate(left(request, row), right(request, row));
    }
    case "if": {
      const [test, yes, no] = [condition(expr.args[0]), value(expr.args[1]), value(expr.args[2])];
      return (request, row) => (test(request, row) ? yes : no)(request, row);
    }
    case "call": {
      const { call } = builtIns[expr.name];
      const args = expr.args.map((arg) => compileText(arg, expr.name, runtime));
      return (request, row) => call(runtime, ...args.map((arg) => arg(request, row)));
    }
    case "role":
      return compileRole(expr, runtime);
  }
}

export function compileText(expr: Expr, user: string, runtime: Runtime): (request: Request, row: Row) => string {
  const evaluate = compile(expr, runtime);
  return (request, row) => asText(evaluate(request, row), user);
}

function compileRole({ graph, args }: Extract<Expr, { kind: "role" }>, runtime: Runtime): Evaluate {
  const text = (arg: Expr) => compileText(arg, graph, runtime);
  const [memberOf, roleOf, domainOf] = [text(args[0]), text(args[1]), text(args[2])];
  const reach = runtime.reach(graph);
  // A scan asks about the same member for every rule, so one walk serves the whole request.
  let walk: { request: Request; member: string; domain: string; roles: Set<string> } | undefined;

  return (request, row) => {
    const member = memberOf(request, row);
    const domain = domainOf(request, row);
    if (walk?.request !== request || walk.member !== member || walk.domain !== domain) {
      walk = { request, member, domain, roles: new Set(reach(member, domain)) };
    }
    return walk.roles.has(roleOf(request, row));
  };
}
