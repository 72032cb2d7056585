import type { FastifyInstance } from "fastify";
import type { Context } from "@/lib/context";
import { AUTHORIZE_PATH } from "@/lib/oauth/authorization-request";
import { SCOPES } from "@/lib/oauth/scopes";
import { orNull } from "@/lib/refusal";
import { findPortal } from "@/lib/sign-in/portal";
import { GRANT_TYPES } from "./clients";
import { DEVICE_AUTHORIZATION_PATH, TOKEN_PATH } from "./paths";

/** Written here because the providers are many, and userinfo, introspection, revocation and logout are not theirs. */
function metadata(issuer: string, jwksPath: string): object {
  const secrets = ["client_secret_basic", "client_secret_post"];
  return {
    issuer,
    authorization_endpoint: issuer + AUTHORIZE_PATH,
    token_endpoint: issuer + TOKEN_PATH,
    device_authorization_endpoint: issuer + DEVICE_AUTHORIZATION_PATH,
    userinfo_endpoint: `${issuer}/api/userinfo`,
    introspection_endpoint: `${issuer}/api/login/oauth/introspect`,
    revocation_endpoint: `${issuer}/api/login/oauth/revoke`,
    end_session_endpoint: `${issuer}/api/logout`,
    jwks_uri: issuer + jwksPath,
    scopes_supported: Object.keys(SCOPES),
    response_types_supported: ["code"],
    response_modes_supported: ["query", "fragment", "form_post"],
    grant_types_supported: Object.values(GRANT_TYPES),
    prompt_values_supported: ["none", "login", "consent", "select_account", "create"],
    subject_types_supported: ["public"],
    id_token_signing_alg_values_supported: ["RS256", "ES256"],
    code_challenge_methods_supported: ["S256"],
    token_endpoint_auth_methods_supported: [...secrets, "none"],
    introspection_endpoint_auth_methods_supported: secrets,
    revocation_endpoint_auth_methods_supported: [...secrets, "none"],
    authorization_response_iss_parameter_supported: true,
    backchannel_logout_supported: true,
    backchannel_logout_session_supported: true,
    request_uri_parameter_supported: false,
  };
}

export function discoveryRoutes(app: FastifyInstance, ctx: Context): void {
  const { url } = ctx.config;
  const named = async (application: string) => (await orNull(findPortal(ctx, { application })))?.application;
  const unknown = { error: "not_found", error_description: "there is no such application" };

  app.addHook("onRequest", (_request, reply, done) => {
    // They are public, and a browser application reads them before it has said who it is.
    reply.header("access-control-allow-origin", "*");
    done();
  });
  app.get("/.well-known/openid-configuration", () => metadata(url, "/.well-known/jwks"));
  app.get("/.well-known/oauth-authorization-server", () => metadata(url, "/.well-known/jwks"));
  app.get("/.well-known/jwks", () => ctx.keyring.jwks());

  type Named = { Params: { name: string } };
  app.get<Named>("/.well-known/:name/openid-configuration", async ({ params }, reply) => {
    if (!(await named(params.name))) return reply.code(404).send(unknown);
    return metadata(url, `/.well-known/${encodeURIComponent(params.name)}/jwks`);
  });
  app.get<Named>("/.well-known/:name/jwks", async ({ params }, reply) => {
    const application = await named(params.name);
    return application ? ctx.keyring.jwks(application) : reply.code(404).send(unknown);
  });
}
