import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { registeredOrigins } from "@/lib/applications/origins";
import type { Context } from "@/lib/context";

const MAX_AGE_MS = 1000;

const preflightHeaders = {
  "access-control-allow-methods": "GET, POST",
  "access-control-allow-headers": "Authorization, Content-Type, Accept-Language",
  "access-control-max-age": "600",
};

/** Lets pages on a registered origin call the machine routes with a token. They may never use the session cookie. */
export function allowRegisteredOrigins(app: FastifyInstance, ctx: Context): void {
  let held: { origins: Promise<Set<string>>; at: number } | undefined;

  async function addHeaders(request: FastifyRequest, reply: FastifyReply, origin: string): Promise<void> {
    const at = ctx.now().getTime();
    if (!held || Math.abs(at - held.at) >= MAX_AGE_MS) held = { origins: registeredOrigins(ctx), at };
    // On the raw response, which the OpenID provider writes to as well.
    reply.raw.setHeader("vary", "Origin");
    // For every origin: unless it finds such a header, the provider allows them all.
    reply.raw.setHeader("access-control-expose-headers", "Retry-After, WWW-Authenticate");
    if (!(await held.origins).has(origin)) return;
    reply.raw.setHeader("access-control-allow-origin", origin);
    if (request.method === "OPTIONS") reply.headers(preflightHeaders);
  }

  // Not async, so that callers other than browsers pay for no promise.
  app.addHook("onRequest", (request, reply, done) => {
    const { origin } = request.headers;
    if (!origin || origin === ctx.config.url || !/^\/(api|\.well-known)\//.test(request.url)) return done();
    addHeaders(request, reply, origin)
      .catch((err: unknown) => ctx.log.warn({ err }, "The registered origins could not be read"))
      .then(() => (request.method === "OPTIONS" ? void reply.code(204).send() : done()), done);
  });
}
