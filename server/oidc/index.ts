import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Context } from "@/lib/context";
import { authorizePath, AUTHORIZE_PATH } from "@/lib/oauth/authorization-request";
import { discoveryRoutes } from "./discovery";
import { createForward } from "./forward";
import { DEVICE_AUTHORIZATION_PATH, SIGN_UP_PATH, TOKEN_PATH } from "./paths";
import { readWindowMode } from "./window-modes";

function sendOAuthError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  if (error.statusCode && error.statusCode < 500) {
    return reply.code(error.statusCode).send({ error: "invalid_request", error_description: error.message });
  }
  request.log.error({ err: error, reqId: request.id, route: request.routeOptions.url }, "A request failed");
  return reply.code(500).send({ error: "server_error", error_description: `look for ${request.id} in the log` });
}

const formOf = ({ body }: FastifyRequest) => (body instanceof URLSearchParams ? body : new URLSearchParams());
const queryOf = ({ url }: FastifyRequest) => new URLSearchParams(url.includes("?") ? url.slice(url.indexOf("?")) : "");

/** OpenID Connect. It stands apart from the API, because it has its own credentials and its own form of errors. */
export function mountOidc(app: FastifyInstance, ctx: Context): void {
  void app.register(async (wellKnown) => discoveryRoutes(wellKnown, ctx));
  void app.register(async (oidc) => {
    const forward = createForward(ctx);
    oidc.setErrorHandler(sendOAuthError);
    oidc.removeAllContentTypeParsers();
    oidc.addContentTypeParser("application/x-www-form-urlencoded", { parseAs: "string" }, (_request, text, done) =>
      done(null, new URLSearchParams(text as string)),
    );

    // A HEAD request must not spend an authorization.
    oidc.get(AUTHORIZE_PATH, { exposeHeadRoute: false }, (request, reply) => {
      const params = queryOf(request);
      readWindowMode(params);
      return forward(request, reply, { path: AUTHORIZE_PATH, params });
    });
    // Another site's form post comes without the session cookie. The GET that follows has it.
    oidc.post(AUTHORIZE_PATH, (request, reply) => reply.redirect(authorizePath(formOf(request)), 303));
    oidc.get(SIGN_UP_PATH, (request, reply) => {
      const params = queryOf(request);
      if (!params.has("prompt")) params.set("prompt", "create");
      return reply.redirect(authorizePath(params), 303);
    });

    for (const path of [TOKEN_PATH, DEVICE_AUTHORIZATION_PATH]) {
      oidc.post(path, (request, reply) =>
        forward(request, reply, { path, params: formOf(request), authorization: request.headers.authorization }),
      );
    }
  });
}
