import { isDeepStrictEqual } from "node:util";
import { EngineError } from "../errors";
import { limits } from "../limits";
import type { Operator } from "./tree";

export function badRequest(message: string): never {
  throw new EngineError("request.invalid", message);
}

function kindOf(value: unknown): string {
  if (value == null) return "nothing";
  if (typeof value === "object") return Array.isArray(value) ? "a list" : "an object";
  return typeof value === "string" ? "text" : `a ${typeof value}`;
}

export function asText(value: unknown, user: string): string {
  return typeof value === "string" ? value : badRequest(`${user} needs text but was given ${kindOf(value)}.`);
}

export function asBoolean(value: unknown): boolean {
  return typeof value === "boolean" ? value : badRequest(`A condition must be true or false, not ${kindOf(value)}.`);
}

/** Strict, as in Go: 3 is not "3", and ["ann"] is not "ann". */
function equal(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && isDeepStrictEqual(a, b));
}

type Operation = (a: unknown, b: unknown) => unknown;

function ordering(operator: string, holds: (a: string | number, b: string | number) => boolean): Operation {
  return (a, b) =>
    (typeof a === "number" && typeof b === "number") || (typeof a === "string" && typeof b === "string")
      ? holds(a, b)
      : badRequest(`${operator} compares two numbers or two texts, not ${kindOf(a)} and ${kindOf(b)}.`);
}

function arithmetic(operator: string, compute: (a: number, b: number) => number): Operation {
  return (a, b) =>
    typeof a === "number" && typeof b === "number"
      ? compute(a, b)
      : badRequest(`${operator} cannot be applied to ${kindOf(a)} and ${kindOf(b)}.`);
}

const sum = arithmetic("+", (a, b) => a + b);

function plus(a: unknown, b: unknown): unknown {
  const joinable = (typeof a === "string" || typeof b === "string") && typeof a !== "object" && typeof b !== "object";
  if (!joinable) return sum(a, b);
  const text = String(a) + String(b);
  if (text.length > limits.matchedTextLength) badRequest(`+ joins at most ${limits.matchedTextLength} characters.`);
  return text;
}

export const operations: Readonly<Record<Operator, Operation>> = {
  "==": equal,
  "!=": (a, b) => !equal(a, b),
  // Brackets around one value are only brackets, so `in ('a')` arrives here without a list.
  in: (a, b) => (Array.isArray(b) ? b.some((item) => equal(a, item)) : equal(a, b)),
  "<": ordering("<", (a, b) => a < b),
  "<=": ordering("<=", (a, b) => a <= b),
  ">": ordering(">", (a, b) => a > b),
  ">=": ordering(">=", (a, b) => a >= b),
  "+": plus,
  "-": arithmetic("-", (a, b) => a - b),
  "*": arithmetic("*", (a, b) => a * b),
  "/": arithmetic("/", (a, b) => a / b),
  "%": arithmetic("%", (a, b) => a % b),
  "**": arithmetic("**", (a, b) => a ** b),
};

/** One request, and what is worth working out only once while it meets many rules. */
export class Request {
  #parsed: unknown[] | undefined;

  constructor(readonly args: readonly unknown[]) {}

  /** Follows own properties only. SDKs send objects as JSON text, so that is read too. */
  attribute(field: number, name: string, path: readonly string[]): unknown {
    let value = ((this.#parsed ??= [])[field] ??= fromJson(this.args[field]));
    for (const key of path) {
      const isRecord = typeof value === "object" && value !== null && !Array.isArray(value);
      value = isRecord ? Object.getOwnPropertyDescriptor(value, key)?.value : undefined;
      if (value === undefined) {
        badRequest(`The request has no r.${name}.${path.join(".")}. Send ${name} as a JSON object that has it.`);
      }
    }
    return value;
  }
}

function fromJson(value: unknown): unknown {
  if (typeof value !== "string" || !value.startsWith("{")) return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}
