import Fastify, { LogController, type FastifyBaseLogger, type FastifyInstance } from "fastify";
import { validatorCompiler, type ZodTypeProvider } from "fastify-type-provider-zod";
import type { Context } from "@/lib/context";
import { collectMetrics } from "../observe/metrics";
import { requestId, traceRequests } from "../observe/requests";
import { mountOidc } from "../oidc";
import { standardUrl, understandCasdoorSdks } from "../oidc/casdoor";
import { secureReplies } from "../reply-security";
import { acceptBodies, BODY_LIMIT } from "./bodies";
import { identifyCaller, recognizeCaller } from "./callers";
import { allowRegisteredOrigins } from "./cors";
import { sendError } from "./errors";
import { collectRoutes } from "./openapi/document";
import { routes } from "./routes";

/** The machine routes. Their hooks and parsers stay inside one plugin, so they never touch a page. */
export function buildApi(ctx: Context): FastifyInstance {
  const app = Fastify({
    loggerInstance: ctx.log as FastifyBaseLogger,
    // A URL can hold a one-time token, and a line for each decision would cost more than the decision.
    logController: new LogController({ disableRequestLogging: true }),
    // Making a logger for each request is as slow; the few lines that are logged add the id themselves.
    childLoggerFactory: (logger) => logger,
    genReqId: (request) => requestId(ctx.config, request),
    rewriteUrl: standardUrl,
    bodyLimit: BODY_LIMIT,
    trustProxy: ctx.config.trustProxy.length > 0 && ctx.config.trustProxy,
  });
  secureReplies(app, ctx.config);
  traceRequests(app, ctx);
  collectMetrics(app, ctx);
  allowRegisteredOrigins(app, ctx);

  void app.register(async (api) => {
    api.setValidatorCompiler(validatorCompiler);
    api.setErrorHandler(sendError);
    acceptBodies(api);
    api.decorateRequest("actor");
    api.decorateRequest("signedIn");
    api.decorateRequest("token");
    api.addHook("onRequest", (request, reply, done) => {
      reply.header("cache-control", "no-store");
      if (recognizeCaller(ctx, request)) done();
      else identifyCaller(ctx, request).then(() => done(), done);
    });

    await collectRoutes(api, ctx);
    for (const addRoutes of routes) addRoutes(api.withTypeProvider<ZodTypeProvider>(), ctx);
  });
  understandCasdoorSdks(app, ctx);
  mountOidc(app, ctx);
  return app;
}
