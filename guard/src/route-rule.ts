import type { Guard } from "./guard.js";
import type { Rule } from "./pipeline.js";

/** A rule, or a function that makes one from the framework's own arguments. */
export type RouteRule<Claims, Args extends unknown[], Made extends Rule<Claims> = Rule<Claims>> =
  Made | ((...args: Args) => Made | Promise<Made>);

/** Gives both forms one shape, and checks a fixed rule now. */
export function ruleMaker<Claims, Args extends unknown[]>(
  guard: Guard<Claims>,
  rule: RouteRule<Claims, Args>,
): (...args: Args) => Rule<Claims> | Promise<Rule<Claims>> {
  if (typeof rule === "function") return rule;
  guard.assertRule(rule);
  return () => rule;
}
