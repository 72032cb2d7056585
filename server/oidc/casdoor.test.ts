import { SDK } from "casdoor-nodejs-sdk";
import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { CALLBACK, openOidc } from "@/test/oidc";
import { holderOf, login, PASSWORD } from "@/test/portal";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, call, addClient, addPerson } = oidc;
const ana = await addPerson({ password: PASSWORD });

async function withSdk(fields = {}) {
  const app = await addClient({ redirectUris: ["https://shop.example/other", CALLBACK], ...fields });
  const { certificate } = await ctx.keyring.current(app);
  const { clientId, clientSecret, name: appName } = app;
  const sdk = new SDK({ endpoint: oidc.url, clientId, clientSecret, certificate, orgName: "acme", appName });
  const newCode = async () => (await oidc.visit(ana, sdk.getSignInUrl(CALLBACK))).location.searchParams.get("code");
  return { app, sdk, newCode };
}

describe("casdoor-nodejs-sdk", () => {
  test("signs in, reads the token and refreshes it", async () => {
    const { sdk, newCode } = await withSdk();
    const code = await newCode();
    const first = await sdk.getAuthToken(code);
    const user = { owner: "acme", name: ana.name, id: ana.id, email: ana.email, isAdmin: false, scope: "read" };
    expect(sdk.parseJwtToken(first.access_token)).toMatchObject(user);

    const second = await sdk.refreshToken(first.refresh_token);
    expect(second.refresh_token).not.toBe(first.refresh_token);
    expect(sdk.parseJwtToken(second.access_token)).toMatchObject(user);
    expect(() => sdk.parseJwtToken(second.refresh_token)).toThrow();
    await expect(sdk.getAuthToken(code)).rejects.toMatchObject({ response: { data: { error: "invalid_grant" } } });
  });

  test("sets a password", async () => {
    const { app, sdk } = await withSdk({ apiAccess: "manage" });
    const { name } = await addPerson();
    await sdk.setPassword({ owner: "acme", name, newPassword: PASSWORD });
    expect((await login(oidc, { application: app.name, username: name })).status).toBe("ok");
  });
});

describe("the layer loosens nothing", async () => {
  const { app, sdk, newCode } = await withSdk();
  const other = await addClient();
  const own = { client_id: app.clientId, client_secret: app.clientSecret };
  const token = (who, body, route = "access_token") => call(who, `/api/login/oauth/${route}`, body);
  const wrongBasic = { headers: { authorization: `Basic ${btoa(`${app.clientId}:wrong`)}` } };

  test.each([
    ["no secret", null, { client_id: app.clientId }, "invalid_client"],
    ["a wrong secret twice", wrongBasic, { ...own, client_secret: "wrong" }, "invalid_client"],
    ["a wrong secret in the header", wrongBasic, own, "invalid_request"],
    ["a wrong secret in the body", app, { ...own, client_secret: "wrong" }, "invalid_request"],
    ["another client", other, {}, "invalid_grant"],
    ["another redirect URI", app, { redirect_uri: "https://shop.example/other" }, "invalid_grant"],
    ["a value that is no string", app, { code: ["a", "b"] }, "invalid_request"],
    ["the password grant", app, { grant_type: "password" }, "unsupported_grant_type"],
  ])("%s is refused", async (_, who, fields, error) => {
    const reply = await token(who, { grant_type: "authorization_code", code: await newCode(), ...fields });
    expect(reply.error).toBe(error);
  });

  test("an OpenID Connect client must still repeat its redirect URI", async () => {
    const request = { nonce: "n", code_challenge: undefined, code_challenge_method: undefined };
    const { location } = await oidc.authorize(app, ana, request);
    const body = { grant_type: "authorization_code", code: location.searchParams.get("code") };
    expect((await token(app, body)).error_description).toContain("redirect_uri");
    expect((await token(app, { ...body, redirect_uri: CALLBACK })).http).toBe(200);
  });

  test("the refresh route needs the secret, and widens no scope", async () => {
    const { refresh_token } = await sdk.getAuthToken(await newCode());
    const body = { grant_type: "refresh_token", refresh_token, client_id: app.clientId };
    expect((await token(null, body, "refresh_token")).error).toBe("invalid_client");
    expect((await token(app, { ...body, scope: "read email" }, "refresh_token")).error).toBe("invalid_scope");
  });

  test("a JSON body has the usual limit", async () => {
    expect((await token(app, { code: "x".repeat(2 ** 20) })).http).toBe(413);
  });
});

describe("a portal in front of Gatehouse", async () => {
  const { app, sdk } = await withSdk();
  const query = (fields = {}) =>
    new URLSearchParams({ clientId: app.clientId, responseType: "code", redirectUri: CALLBACK, ...fields });
  const ask = (who, body, fields) => call(who, `/api/login?${query(fields)}`, { type: "code", ...body });
  const password = { username: ana.name, password: PASSWORD };
  const holder = async ({ data }) => sdk.parseJwtToken((await sdk.getAuthToken(data)).access_token).name;

  test("learns what to draw, and no secret", async () => {
    const { data, response } = await call(null, `/api/get-app-login?type=code&${query()}`);
    expect(data).toMatchObject({ name: app.name, enablePassword: true, organizationObj: { name: "acme" } });
    expect(response.body).not.toMatch(/secret/i);
    const wrong = await call(null, `/api/get-app-login?${query({ redirectUri: `${CALLBACK}/x` })}`);
    expect(wrong.code).toBe("oauth.redirect_mismatch");
  });

  test("gets a code for a password, for the cookie, and for a sign-up", async () => {
    const first = await ask(null, { ...password, application: app.name }, { code_challenge: "null" });
    expect(await holder(first)).toBe(ana.name);
    expect(await holder(await ask(holderOf(first), {}))).toBe(ana.name);
    const newcomer = { username: "cy", email: "cy@example.com", password: PASSWORD };
    expect(await holder(await call(null, `/api/signup?${query()}`, newcomer))).toBe("cy");
  });

  test("needs PKCE for a public client", async () => {
    const { clientId } = await addClient({ clientType: "public" });
    expect((await ask(ana, {}, { clientId })).code).toBe("oauth.pkce");
    const code_verifier = client.randomPKCECodeVerifier();
    const code_challenge = await client.calculatePKCECodeChallenge(code_verifier);
    const { data: code } = await ask(ana, {}, { clientId, code_challenge, code_challenge_method: "S256" });
    const body = { grant_type: "authorization_code", client_id: clientId, code, redirect_uri: CALLBACK };
    const exchange = (fields) => call(null, "/api/login/oauth/access_token", { ...body, ...fields });
    expect((await exchange({})).error).toBe("invalid_grant");
    expect((await exchange({ code_verifier })).http).toBe(200);
  });

  test("gets no code where the authorization page would give none", async () => {
    const through = async (fields) =>
      (await ask(null, password, { clientId: (await addClient(fields)).clientId })).code;
    expect(await through({ restricted: true })).toBe("oauth.outside_groups");
    expect(await through({ askConsent: true })).toBe("oauth.consent_required");
    expect(await through({ requireVerifiedEmail: true })).toBe("sign_in.unverified");
    expect((await ask(null, password, { redirectUri: "https://else.example" })).code).toBe("oauth.redirect_mismatch");
    expect((await ask(null, { ...password, application: "app-built-in" })).http).toBe(400);

    const { access_token } = await oidc.signIn(app, ana);
    const bearer = { headers: { authorization: `Bearer ${access_token}` } };
    for (const who of [null, app, bearer, await oidc.addUser(oidc.builtIn, "outsider")]) {
      expect(await ask(who, {})).toMatchObject({ status: "error", data: null });
    }
  });
});
