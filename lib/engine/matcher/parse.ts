import { EngineError } from "../errors";
import { builtIns, isFunctionName, type FunctionName } from "../functions/built-ins";
import type { Regexes } from "../functions/regex";
import { limits } from "../limits";
import { parseSyntax, type Syntax } from "./syntax";
import type { Expr, Operator } from "./tree";

/** The names a model declares. */
export interface Vocabulary {
  readonly request: readonly string[];
  readonly policy: readonly string[];
  readonly roles: readonly { readonly name: string; readonly arity: number }[];
}

type Node<Type> = Extract<Syntax, { type: Type }>;

function refuse(message: string): never {
  throw new EngineError("model.invalid", message);
}

/** Turns text into a checked tree. Whatever is not allowed here cannot be said. */
export function parseCondition(text: string, names: Vocabulary, regexes: Regexes): Expr {
  let depth = 0;

  function value(node: Syntax): Expr {
    if (++depth > limits.expressionDepth) refuse("The expression is too deeply nested. Split it into simpler parts.");
    const expr = translate(node);
    depth--;
    return expr;
  }

  function condition(node: Syntax): Expr {
    const expr = value(node);
    if (!canBeBoolean(expr)) refuse("A condition must be true or false. Compare the value, as in r.sub == p.sub.");
    return expr;
  }

  function translate(node: Syntax): Expr {
    switch (node.type) {
      case "Literal":
        return { kind: "literal", value: node.value };
      case "MemberExpression":
        return field(node);
      case "CallExpression":
        return call(node);
      case "BinaryExpression":
        return binary(node);
      case "UnaryExpression":
        if (node.operator === "!") return { kind: "not", args: [condition(node.argument)] };
        if (node.operator !== "-") refuse(`The operator ${node.operator} cannot stand before a value. Use ! or -.`);
        return { kind: "binary", operator: "-", args: [{ kind: "literal", value: 0 }, value(node.argument)] };
      case "ConditionalExpression":
        return { kind: "if", args: [condition(node.test), value(node.consequent), value(node.alternate)] };
      case "ArrayExpression":
        return { kind: "list", args: node.elements.map((item) => value(item ?? refuse("Remove the extra comma."))) };
      case "SequenceExpression":
        return { kind: "list", args: node.expressions.map(value) };
      default:
        return unknownName(node.type === "Identifier" ? node.name : "this");
    }
  }

  function field(node: Syntax): Expr {
    const path: string[] = [];
    for (; node.type === "MemberExpression"; node = node.object) {
      if (node.computed || node.optional || node.property.type !== "Identifier") {
        refuse("Read an attribute with a plain dot, as in r.sub.Name.");
      }
      path.unshift(node.property.name);
    }
    if (node.type !== "Identifier") refuse("Only request fields have attributes, as in r.sub.Name.");
    if (node.name !== "r" && node.name !== "p") unknownName(node.name);

    const [name = "", ...attributes] = path;
    const declared = node.name === "r" ? names.request : names.policy;
    const position = declared.indexOf(name);
    if (position < 0) refuse(`${node.name}.${name} is not declared. The fields are ${declared.join(", ")}.`);
    if (node.name === "r") return { kind: "request", field: position, name, path: attributes };
    if (attributes.length > 0) refuse(`p.${name} is text and has no attributes. Give each value its own column.`);
    return { kind: "policy", column: position };
  }

  function binary(node: Node<"BinaryExpression">): Expr {
    const { operator } = node;
    if (operator === "&&" || operator === "||") {
      const kind = operator === "&&" ? "and" : "or";
      return { kind, args: operands(node, operator).map(condition) };
    }
    const args = [value(node.left), value(node.right)] as const;
    if (operator === "=~") return builtIn("regexMatch", args);
    if (operator === "!~") return { kind: "not", args: [builtIn("regexMatch", args)] };
    return { kind: "binary", operator: operator as Operator, args };
  }

  function call({ callee, arguments: given }: Node<"CallExpression">): Expr {
    if (callee.type !== "Identifier")
      refuse("Methods cannot be called. Use a function such as keyMatch(r.obj, p.obj).");
    const { name } = callee;
    const args = given.map(value);
    if (isFunctionName(name)) return builtIn(name, args);

    const [first, second, third] = args;
    if (name === "eval") {
      if (first?.kind !== "policy" || second) refuse("eval takes one policy column, as in eval(p.rule).");
      return { kind: "eval", column: first.column };
    }
    const graph = names.roles.find((role) => role.name === name);
    if (!graph) {
      if (/^g\d*$/.test(name)) refuse(`${name} is not declared. Add "${name} = _, _" under [role_definition].`);
      refuse(`There is no function ${name}. Use one of ${Object.keys(builtIns).join(", ")} or eval.`);
    }
    if (!first || !second || args.length !== graph.arity) {
      refuse(`${name} is declared with ${graph.arity} values but called with ${args.length}. Make them agree.`);
    }
    return { kind: "role", graph: name, args: [first, second, third ?? { kind: "literal", value: "" }] };
  }

  function builtIn(name: FunctionName, args: readonly Expr[]): Expr {
    const { arity, check } = builtIns[name];
    if (args.length !== arity) refuse(`${name} takes ${arity} values, not ${args.length}.`);
    args.forEach((arg, position) => {
      if (arg.kind === "literal" && typeof arg.value === "string") check?.(regexes, arg.value, position);
    });
    return { kind: "call", name, args };
  }

  return condition(parseSyntax(text));
}

function unknownName(name: string): never {
  refuse(`The name ${name} is unknown. Fields start with r. or p., and text goes in quotes.`);
}

/** `a && (b && c)` as `[a, b, c]`. */
function operands(node: Syntax, operator: string): Syntax[] {
  if (node.type !== "BinaryExpression" || node.operator !== operator) return [node];
  return [...operands(node.left, operator), ...operands(node.right, operator)];
}

function canBeBoolean(expr: Expr): boolean {
  if (expr.kind === "literal") return typeof expr.value === "boolean";
  if (expr.kind === "binary") return !"+-**/%".includes(expr.operator);
  if (expr.kind === "call") return !expr.name.startsWith("keyGet");
  return expr.kind !== "policy" && expr.kind !== "list";
}
