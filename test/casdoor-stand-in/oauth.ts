import { createHash } from "node:crypto";

const PAGE = `<!doctype html><html lang="en"><title>Casdoor</title><main><h1>Casdoor</h1><form method="post">
<label>Username <input name="username"></label><label>Password <input name="password" type="password"></label>
<button>Sign in</button><button name="deny" value="1">Deny</button></form></main></html>`;

const refuse = (error: string, error_description: string, http = 400) => ({ http, error, error_description });

/** The routes that have no envelope, and a page that stands for Casdoor's own, where any step counts as finished. */
export function oauthRoutes(state) {
  const { issuer, grants } = state;

  function page({ query }) {
    const known =
      query.client_id === state.clientId && query.redirect_uri === (state.redirectUri ?? query.redirect_uri);
    return known ? { html: PAGE } : { html: "<h1>Invalid client_id or redirect URI</h1>" };
  }

  function submit({ query, form }) {
    const user = state.find(form.username);
    if (!form.deny && (!user || user.password !== form.password)) return { html: PAGE };
    const outcome = form.deny ? { error: "access_denied" } : { code: state.issueCode(user, query.code_challenge) };
    return { location: `${query.redirect_uri}?${new URLSearchParams({ ...outcome, state: query.state })}` };
  }

  return {
    "GET /login/oauth/authorize": page,
    "GET /signup/oauth/authorize": page,
    "POST /login/oauth/authorize": submit,
    "POST /signup/oauth/authorize": submit,
    "GET /.well-known/jwks": () => state.jwks,
    [`GET /.well-known/${state.application}/jwks`]: () => state.jwks,
    "GET /.well-known/openid-configuration": () => ({
      issuer,
      authorization_endpoint: `${issuer}/login/oauth/authorize`,
      token_endpoint: `${issuer}/api/login/oauth/access_token`,
      jwks_uri: `${issuer}/.well-known/jwks`,
    }),

    async "POST /api/login/oauth/access_token"({ form, json }) {
      const { client_id, client_secret, code, code_verifier = "" } = { ...form, ...json };
      if (client_id !== state.clientId) return refuse("invalid_client", "client_id is invalid", 401);
      const grant = grants.get(code);
      if (!grant) return refuse("invalid_grant", `authorization code: [${code}] is invalid`);
      if (grant.challenge && grant.challenge !== createHash("sha256").update(code_verifier).digest("base64url")) {
        return refuse("invalid_grant", `verifier is invalid, challenge: [${grant.challenge}]`);
      }
      // PKCE makes the secret optional, and the redirect URI is never compared.
      if (client_secret !== state.clientSecret && (client_secret || !grant.challenge)) {
        return refuse("invalid_client", "client_secret is invalid", 401);
      }
      grants.delete(code);
      const [token, refresh_token] = await Promise.all(
        ["access-token", "refresh-token"].map((type) => state.sign(grant.user, type)),
      );
      const rest = { token_type: "Bearer", expires_in: 3600, scope: "openid profile email" };
      return { access_token: token, id_token: token, refresh_token, ...rest };
    },
  };
}
