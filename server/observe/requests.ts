import { randomUUID } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Config } from "@/lib/config";
import type { Context } from "@/lib/context";

const ID_HEADER = "x-request-id";

/** Behind a proxy, its id is kept, so that one search finds the request in both logs. */
export function requestId({ trustProxy }: Config, { headers }: IncomingMessage): string {
  const given = trustProxy.length > 0 && headers[ID_HEADER];
  return typeof given === "string" && /^[\w.-]{8,64}$/.test(given) ? given : randomUUID();
}

/** The route's pattern, never the URL: that can hold a one-time token, and there is no end to them. */
export function routeOf(request: FastifyRequest): string {
  return request.routeOptions.url ?? "page";
}

/** Gives every reply its request's id and, at the `debug` level, a line in the log. */
export function traceRequests(app: FastifyInstance, { config, log }: Context): void {
  app.addHook("onRequest", (request, reply, done) => {
    // Next and the OpenID provider write to the raw response. One header set there makes Node check all the others
    // again, so decisions keep off it.
    if (request.url.startsWith("/api/enforce")) reply.header(ID_HEADER, request.id);
    else reply.raw.setHeader(ID_HEADER, request.id);
    done();
  });

  if (config.logLevel !== "debug") return;
  app.addHook("onResponse", (request, { statusCode: status, elapsedTime }, done) => {
    const { id: reqId, method, ip } = request;
    log.debug({ reqId, method, route: routeOf(request), status, ms: Math.round(elapsedTime), ip }, "Request");
    done();
  });
}
