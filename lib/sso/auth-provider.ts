import { customFetch } from "@auth/core";
import type { Provider } from "@auth/core/providers";
import type { Context } from "@/lib/context";
import { callbackUrl, type Connection } from "@/lib/providers/connection";
import { requireTls } from "@/lib/providers/require-tls";
import { readClaims, readTokens } from "./replies";

/** TLS is asked for on each call, because a discovery document names addresses that no admin has seen. */
async function callProvider(ctx: Context, url: string | URL | Request, init?: RequestInit): Promise<Response> {
  requireTls(url instanceof Request ? url.url : url);
  return ctx.outbound.fetch(url, { ...init, redirect: "error" });
}

export async function getWithToken(ctx: Context, url: string, accessToken: string | undefined): Promise<Response> {
  // GitHub refuses a request that names no user agent.
  const headers = { authorization: `Bearer ${accessToken}`, accept: "application/json", "user-agent": "Gatehouse" };
  return callProvider(ctx, url, { headers });
}

/** Every call Auth.js makes: discovery, the token request and OpenID's userinfo. */
function providerFetch(ctx: Context, isOidc: boolean): typeof fetch {
  return async (url, init) => {
    if (!(init?.body instanceof URLSearchParams)) return callProvider(ctx, url, init);
    // Auth.js names its own callback route here, and strict providers compare.
    init.body.set("redirect_uri", callbackUrl(ctx));
    const { id_token, ...tokens } = await readTokens(await callProvider(ctx, url, init));
    // Without an issuer, there is nothing to check an ID token against.
    return Response.json(isOidc ? { ...tokens, id_token } : tokens);
  };
}

/** A provider's row, as Auth.js takes it. `namedIssuer` is the `iss` that came back with the code. */
export function authProvider(ctx: Context, id: string, connection: Connection, namedIssuer?: string): Provider {
  const { clientId, clientSecret, scope, pkce, clientAuth } = connection;
  const params = { scope, redirect_uri: callbackUrl(ctx) };
  const checks: ("state" | "pkce")[] = pkce ? ["state", "pkce"] : ["state"];
  const common = {
    id,
    name: id,
    clientId,
    clientSecret,
    client: { token_endpoint_auth_method: clientAuth },
    [customFetch]: providerFetch(ctx, connection.protocol === "oidc"),
    // The provider's claim mapping reads the raw claims instead.
    profile: () => ({}),
  };
  if (connection.protocol === "oidc") {
    const { issuer } = connection;
    // `idToken: false` still validates the ID token, and then asks userinfo too.
    return { ...common, type: "oidc", issuer, idToken: false, authorization: { params }, checks: [...checks, "nonce"] };
  }

  const { authorizationUrl, tokenUrl, userinfoUrl } = connection;
  // Plain OAuth has no issuer to compare, but a code from another site is a mix-up (RFC 9207), which Auth.js refuses.
  const isOwn = URL.parse(namedIssuer ?? "")?.origin === new URL(authorizationUrl).origin;
  return {
    ...common,
    type: "oauth",
    checks,
    issuer: isOwn ? namedIssuer : authorizationUrl,
    authorization: { url: authorizationUrl, params },
    token: tokenUrl,
    userinfo: {
      url: userinfoUrl,
      request: async ({ tokens }: { tokens: { access_token?: string } }) =>
        readClaims(await getWithToken(ctx, userinfoUrl, tokens.access_token)),
    },
  };
}
