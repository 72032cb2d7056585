import { createRemoteJWKSet, decodeJwt, jwtVerify } from "jose";
import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { oidcTokens } from "@/db/schema";
import { verifyAccessToken } from "@/lib/oauth/access-tokens";
import { CODE_SECONDS } from "@/lib/oauth/codes";
import { findRefreshToken } from "@/lib/oauth/refresh-tokens";
import { sidOf } from "@/lib/oauth/sid";
import { REFRESH_GRACE_MS } from "@/lib/oauth/store";
import { CALLBACK, openOidc } from "@/test/oidc";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, signIn, authorize } = oidc;
const app = await oidc.addClient({ redirectUris: [CALLBACK, `${CALLBACK}2`] });
const user = await oidc.addPerson({ displayName: "Cara" });

const refused = (promise, error = "invalid_grant") => expect(promise).rejects.toMatchObject({ error });
const exchange = ({ location, checks }, by = app) => client.authorizationCodeGrant(by.config, location, checks);
const refresh = (token, params = {}) => client.refreshTokenGrant(app.config, token, params);

/** Runs `check` that much later, and then puts the clock back. */
async function after(ms, check) {
  oidc.advance(ms);
  await check().finally(() => oidc.advance(-ms));
}

describe("authorization code", () => {
  test.each(["confidential", "public"])("a %s client signs a user in", async (clientType) => {
    const shop = await oidc.addClient({ clientType });
    const tokens = await signIn(shop, user, { nonce: "n-1" });
    expect(tokens.claims()).toMatchObject({
      sub: user.id,
      name: "Cara",
      email: user.email,
      amr: ["pwd"],
      auth_time: expect.any(Number),
      sid: sidOf(user.actor.sessionId),
    });
    const keys = createRemoteJWKSet(new URL(`${oidc.url}/.well-known/${shop.name}/jwks`));
    const expected = { issuer: oidc.url, audience: shop.clientId, typ: "at+jwt" };
    const { payload } = await jwtVerify(tokens.access_token, keys, expected);
    expect(payload).toMatchObject({ sub: user.id, owner: "acme", scope: "openid profile email" });
    expect((await verifyAccessToken(ctx, tokens.access_token)).grant.userId).toBe(user.id);
  });

  test("only known scopes are granted, and the ID token has only their claims", async () => {
    const tokens = await signIn(app, user, { scope: "openid admin" });
    expect(tokens.scope).toBe("openid");
    expect(tokens.claims()).not.toHaveProperty("email");
  });

  test("lifetimes and refresh tokens follow the application", async () => {
    const brief = await oidc.addClient({ grantTypes: ["authorization_code"], accessTokenSeconds: 90 });
    const tokens = await signIn(brief, user, { scope: "openid offline_access" });
    const { exp, iat } = decodeJwt(tokens.access_token);
    expect([tokens.expires_in, exp - iat, tokens.refresh_token]).toEqual([90, 90, undefined]);
  });

  test("a reused code is refused, and ends what it gave", async () => {
    const started = await authorize(app, user);
    const tokens = await exchange(started);
    await refused(exchange(started));
    await refused(refresh(tokens.refresh_token));
    expect(await verifyAccessToken(ctx, tokens.access_token)).toBeUndefined();
  });

  test("of several exchanges at once, at most one gets tokens", async () => {
    const started = await authorize(app, user);
    const results = await Promise.allSettled([1, 2, 3, 4, 5].map(() => exchange(started)));
    expect(results.filter(({ status }) => status === "fulfilled").length).toBeLessThan(2);
  });

  test("an expired code is refused", async () => {
    const started = await authorize(app, user);
    await after(CODE_SECONDS * 1000, () => refused(exchange(started)));
  });

  test.each([client.randomPKCECodeVerifier(), undefined])("a wrong or missing verifier is refused", async (given) => {
    const { location, checks } = await authorize(app, user);
    await refused(exchange({ location, checks: { ...checks, pkceCodeVerifier: given } }));
  });

  test("another client's code is refused", async () => {
    await refused(exchange(await authorize(app, user), await oidc.addClient()));
  });

  test("another redirect URI than the code's is refused, though it is registered", async () => {
    const started = await authorize(app, user);
    started.location.pathname += "2";
    await refused(exchange(started));
  });

  test("neither a code nor a refresh token is stored", async () => {
    const started = await authorize(app, user);
    const { refresh_token } = await exchange(started);
    const stored = JSON.stringify(await ctx.db.select().from(oidcTokens));
    expect(stored).toContain("RefreshToken");
    expect(stored).not.toContain(refresh_token);
    expect(stored).not.toContain(started.location.searchParams.get("code"));
  });
});

describe("refresh", () => {
  test("rotates, and may repeat or narrow the scope but not widen it", async () => {
    const scope = "openid email offline_access";
    const first = await signIn(app, user, { scope });
    await refused(refresh(first.refresh_token, { scope: "openid phone" }), "invalid_scope");
    const second = await refresh(first.refresh_token, { scope });
    expect(second.refresh_token).not.toBe(first.refresh_token);
    expect(second.claims()).toMatchObject({ sid: first.claims().sid, auth_time: first.claims().auth_time });
    const third = await refresh(second.refresh_token, { scope: "openid" });
    expect(decodeJwt(third.access_token).scope).toBe("openid");
  });

  test("another client's token, an expired one and an access token are refused", async () => {
    const brief = await oidc.addClient({ refreshTokenSeconds: 60 });
    const tokens = await signIn(brief, user);
    await refused(refresh(tokens.refresh_token));
    await refused(client.refreshTokenGrant(brief.config, tokens.access_token));
    await after(60_000, () => refused(client.refreshTokenGrant(brief.config, tokens.refresh_token)));
  });

  test("two tabs that refresh at once both keep a working token", async () => {
    const { refresh_token } = await signIn(app, user);
    const tabs = await Promise.all([refresh(refresh_token), refresh(refresh_token)]);
    await after(REFRESH_GRACE_MS, async () => {
      for (const tab of tabs) expect(await refresh(tab.refresh_token)).toHaveProperty("access_token");
    });
  });

  test("reuse after the grace period revokes that chain and no other", async () => {
    const [stolen, other] = [await signIn(app, user), await signIn(app, user)];
    const rotated = await refresh(stolen.refresh_token);
    await after(REFRESH_GRACE_MS, async () => {
      expect(await findRefreshToken(ctx, stolen.refresh_token)).toBeUndefined();
      await refused(refresh(stolen.refresh_token));
      await refused(refresh(rotated.refresh_token));
      expect(await refresh(other.refresh_token)).toHaveProperty("access_token");
    });
  });

  test("ends with the portal session", async () => {
    const leaver = await oidc.addPerson();
    const { refresh_token } = await signIn(app, leaver);
    await oidc.call(leaver, "/api/logout", {});
    await refused(refresh(refresh_token));
  });
});

describe("client credentials", () => {
  const grantTypes = ["client_credentials"];
  const post = (form, headers = {}) =>
    fetch(`${oidc.url}/api/login/oauth/access_token`, { method: "POST", headers, body: new URLSearchParams(form) });

  test("a service gets a token of its own", async () => {
    const service = await oidc.addClient({ grantTypes, redirectUris: [] });
    const tokens = await client.clientCredentialsGrant(service.config);
    expect((await verifyAccessToken(ctx, tokens.access_token)).application.id).toBe(service.id);
  });

  test("the grant must be allowed, and a public client never has it", async () => {
    await refused(client.clientCredentialsGrant(app.config), "unauthorized_client");
    const open = await oidc.addClient({ grantTypes, clientType: "public" });
    await refused(client.clientCredentialsGrant(open.config), "unauthorized_client");
  });

  test("a wrong secret, no secret and an unknown client are refused", async () => {
    const { clientId, clientSecret } = await oidc.addClient({ grantTypes });
    const form = { grant_type: "client_credentials", client_id: clientId };
    expect((await post({ ...form, client_secret: clientSecret })).status).toBe(200);
    for (const wrong of [{ client_secret: "compared by trustOurRecords" }, {}, { client_id: "nobody" }]) {
      expect(await (await post({ ...form, ...wrong })).json()).toMatchObject({ error: "invalid_client" });
    }
  });

  test("there is no password grant", async () => {
    const reply = await post({ grant_type: "password", username: user.name, password: "x" }, app.headers);
    expect(await reply.json()).toMatchObject({ error: "unsupported_grant_type" });
  });
});
