import type { FastifyReply, FastifyRequest } from "fastify";
import type { Caller } from "./caller.js";
import type { Guard } from "./guard.js";
import { ruleMaker, type RouteRule } from "./route-rule.js";
import { webRequest } from "./web-request.js";

declare module "fastify" {
  interface FastifyRequest {
    /** Set on the routes that `protect` guards. */
    caller?: Caller<unknown>;
  }
}

/** An `onRequest` or `preHandler` hook that answers a refused request itself, and otherwise sets `request.caller`. */
export function protect<Claims, Incoming extends FastifyRequest = FastifyRequest>(
  guard: Guard<Claims>,
  rule: RouteRule<Claims, [request: Incoming]> = {},
): (request: NoInfer<Incoming>, reply: FastifyReply, done: (error?: Error) => void) => void {
  const ruleFor = ruleMaker(guard, rule);

  async function admits(request: Incoming, reply: FastifyReply): Promise<boolean> {
    // `url`, unlike `originalUrl`, is what the router matched after any rewrite.
    const outcome = await guard.check(webRequest(request), await ruleFor(request), request.url);
    if (outcome.ok) request.caller = outcome.caller;
    else void reply.send(outcome.response);
    return outcome.ok;
  }

  // Not an async hook: after one, Fastify runs the route unless the reply has ended, and a dropped one never ends.
  return (request, reply, done) => {
    admits(request, reply).then(
      (admitted) => admitted && done(),
      (cause: unknown) => done(cause instanceof Error ? cause : new Error("The route's rule failed.", { cause })),
    );
  };
}
