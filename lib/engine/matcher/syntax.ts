import jsep from "jsep";
import { EngineError } from "../errors";
import { limits } from "../limits";

/** What jsep can produce, before any of it is allowed. */
export type Syntax =
  | { type: "Literal"; value: string | number | boolean | null }
  | { type: "Identifier"; name: string }
  | { type: "MemberExpression"; object: Syntax; property: Syntax; computed: boolean; optional?: boolean }
  | { type: "CallExpression"; callee: Syntax; arguments: Syntax[] }
  | { type: "UnaryExpression"; operator: string; argument: Syntax }
  | { type: "BinaryExpression"; operator: string; left: Syntax; right: Syntax }
  | { type: "ConditionalExpression"; test: Syntax; consequent: Syntax; alternate: Syntax }
  | { type: "ArrayExpression"; elements: (Syntax | null)[] }
  | { type: "SequenceExpression"; expressions: Syntax[] }
  | { type: "ThisExpression" };

/** jsep exports its parser class, but its typings leave it out. */
interface JsepParser {
  expr: string;
  index: number;
  gobbleSpaces(): void;
  gobbleToken(): Syntax | false;
  gobbleExpression(): Syntax | false;
  gobbleBinaryExpression(): Syntax | false;
  throwError(message: string): never;
}
const { Jsep } = jsep as unknown as { Jsep: new (text: string) => JsepParser };

/** Go Casbin's binary operators, loosest first. */
const PRECEDENCE = [
  ["||"],
  ["&&"],
  ["==", "!=", "<", "<=", ">", ">=", "=~", "!~", "in"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const OPERATOR = /^(?:\|\||&&|[=!]==?|[=!]~|[<>]=?|\*\*|[-+*/%]|(?:in|IN)\b)/;

/** jsep keeps its operator table in a global, so ours lives in a subclass that never reads it. */
class MatcherParser extends Jsep {
  #depth = 0;

  whole(): Syntax {
    const tree = this.gobbleExpression();
    if (this.index < this.expr.length) this.throwError(`Unexpected "${this.expr.charAt(this.index)}"`);
    return tree || this.throwError("Expected a condition");
  }

  override gobbleExpression(): Syntax | false {
    return this.#nested(() => super.gobbleExpression());
  }

  override gobbleToken(): Syntax | false {
    return this.#nested(() => super.gobbleToken());
  }

  override gobbleBinaryExpression(loosest = 0): Syntax | false {
    let left = this.gobbleToken();
    while (left) {
      this.gobbleSpaces();
      const operator = OPERATOR.exec(this.expr.slice(this.index, this.index + 3))?.[0].toLowerCase();
      if (!operator) break;
      const level = PRECEDENCE.findIndex((operators) => operators.includes(operator));
      if (level < 0) this.throwError(`Write ${operator.slice(0, 2)} in place of ${operator}`);
      if (level < loosest) break;
      this.index += operator.length;
      const right = this.gobbleBinaryExpression(level + 1) || this.throwError(`Expected a value after ${operator}`);
      left = { type: "BinaryExpression", operator, left, right };
    }
    return left;
  }

  override throwError(message: string): never {
    const before = this.expr.slice(Math.max(0, this.index - 30), this.index).trim();
    const place = before ? `after \`${before}\`` : "at the start";
    throw new EngineError("model.invalid", `${message.slice(0, 100)} (${place}).`);
  }

  #nested(parse: () => Syntax | false): Syntax | false {
    if (++this.#depth > limits.expressionDepth) this.throwError("Too deeply nested; use fewer brackets");
    const tree = parse();
    this.#depth--;
    return tree;
  }
}

export function parseSyntax(text: string): Syntax {
  if (text.length > limits.expressionLength) {
    throw new EngineError("model.invalid", `Keep an expression to ${limits.expressionLength} characters.`);
  }
  return new MatcherParser(text).whole();
}
