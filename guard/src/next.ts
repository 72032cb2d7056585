import { headers } from "next/headers.js";
import type { Caller } from "./caller.js";
import type { Guard } from "./guard.js";
import type { Rule } from "./pipeline.js";
import type { Refusal } from "./refusal.js";
import { ruleMaker, type RouteRule } from "./route-rule.js";

interface RouteContext {
  params: Promise<Record<string, string | string[] | undefined>>;
}

/** Wraps a route handler, which finds the caller beside `params`. */
export function protect<Claims, Incoming extends Request = Request, Context extends object = RouteContext>(
  guard: Guard<Claims>,
  rule: RouteRule<Claims, [request: Incoming, context: Context]>,
  handler: (request: Incoming, context: Context & { caller: Caller<Claims> }) => Response | Promise<Response>,
): (request: Incoming, context: Context) => Promise<Response> {
  const ruleFor = ruleMaker(guard, rule);
  return async (request, context) => {
    const outcome = await guard.check(request, await ruleFor(request, context));
    return outcome.ok ? handler(request, { ...context, caller: outcome.caller }) : outcome.response;
  };
}

/** An action can be posted to any page's address, so path and method say nothing about it. */
export type ActionRule<Claims> = Rule<Claims> & { resource: string; action: string };

function rethrow(refusal: Refusal): never {
  throw refusal;
}

/** Wraps a server action, which gets the caller first. A refusal is thrown, unless `refused` makes a result of it. */
export function protectAction<Claims, Args extends unknown[], Result, Refused = never>(
  guard: Guard<Claims>,
  rule: RouteRule<Claims, NoInfer<Args>, ActionRule<Claims>>,
  action: (caller: Caller<Claims>, ...args: Args) => Result | Promise<Result>,
  refused: (refusal: Refusal) => Refused | Promise<Refused> = rethrow,
): (...args: Args) => Promise<Result | Refused> {
  const ruleFor = ruleMaker<Claims, Args>(guard, rule);
  return async (...args) => {
    const made = await ruleFor(...args);
    if (!made.resource || !made.action) throw new TypeError("A server action's rule needs `resource` and `action`.");
    const request = new Request("http://localhost/", { method: "POST", headers: [...(await headers())] });
    const outcome = await guard.check(request, made);
    return outcome.ok ? action(outcome.caller, ...args) : refused(outcome.refusal);
  };
}
