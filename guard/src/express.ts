import type { NextFunction, Request, RequestHandler, Response } from "express";
import type { Caller } from "./caller.js";
import type { Guard } from "./guard.js";
import { ruleMaker, type RouteRule } from "./route-rule.js";
import { webRequest } from "./web-request.js";

declare module "express-serve-static-core" {
  interface Request {
    /** Set on the routes that `protect` guards. */
    caller?: Caller<unknown>;
  }
}

/** Middleware that answers a refused request itself, and otherwise sets `req.caller`. */
export function protect<Claims, Params = Request["params"]>(
  guard: Guard<Claims>,
  rule: RouteRule<Claims, [req: Request<Params>]> = {},
): RequestHandler<Params> {
  const ruleFor = ruleMaker(guard, rule);

  async function handle(req: Request<Params>, res: Response, next: NextFunction): Promise<void> {
    const outcome = await guard.check(webRequest(req), await ruleFor(req), req.originalUrl);
    if (outcome.ok) {
      req.caller = outcome.caller;
      return next();
    }
    const { response } = outcome;
    for (const [name, value] of response.headers) {
      if (name === "set-cookie") res.append(name, value);
      else res.setHeader(name, value);
    }
    res.status(response.status).end(Buffer.from(await response.arrayBuffer()));
  }

  // Express 4 ignores a rejected promise, and `next` takes a falsy value or "route" as leave to go on.
  return (req, res, next) => {
    handle(req, res, next).catch((cause: unknown) => {
      next(cause instanceof Error ? cause : new Error("The route's rule failed.", { cause }));
    });
  };
}
