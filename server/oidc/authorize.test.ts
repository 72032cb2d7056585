import { decodeJwt } from "jose";
import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { issueCode } from "@/lib/oauth/codes";
import { giveConsent } from "@/lib/oauth/consents";
import { answerDevice, findDevice } from "@/lib/oauth/devices";
import { findSession } from "@/lib/sessions/find-session";
import { finishSignIn } from "@/lib/sign-in/finish-sign-in";
import { findPortal } from "@/lib/sign-in/portal";
import { CALLBACK, openOidc } from "@/test/oidc";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, authorize, visit } = oidc;
const app = await oidc.addClient();
const user = await oidc.addPerson();
const stranger = await oidc.addUser(await oidc.addOrg("other"), "olga");

const errorOf = ({ location }) => location.searchParams.get("error");
const nextOf = ({ location }) => location.searchParams.get("next");
const sessionOf = ({ headers }) => findSession(ctx, headers.cookie.split("=")[1], null);

async function signInAgain(person) {
  const portal = await findPortal(ctx, { application: app.name });
  await finishSignIn(ctx, { portal, ip: null, userAgent: "", sessionId: person.actor.sessionId }, person, ["pwd"]);
}

describe("the request", () => {
  test.each([`${CALLBACK}/`, `${CALLBACK}?a=1`, "https://SHOP.example/callback", "http://localhost/callback", "junk"])(
    "the redirect URI %s is named and never followed",
    async (redirect_uri) => {
      const { response, location } = await authorize(app, user, { redirect_uri });
      expect([response.status, location]).toEqual([400, undefined]);
      expect(await response.text()).toContain(`<code>${redirect_uri}</code>`);
    },
  );

  test("an unknown client is shown as text", async () => {
    const { response } = await visit(user, "/login/oauth/authorize?client_id=<b>%00");
    expect(response.status).toBe(400);
    expect(await response.text()).toContain("&#60;b&#62;");
  });

  test("a phone application's scheme may be a redirect URI", async () => {
    const redirect_uri = "com.example.shop:/callback";
    const phone = await oidc.addClient({ clientType: "public", redirectUris: [redirect_uri] });
    expect((await authorize(phone, user, { redirect_uri })).location.href).toContain(`${redirect_uri}?code=`);
  });

  test("only a public client needs PKCE", async () => {
    const bare = { code_challenge: undefined, code_challenge_method: undefined };
    expect(errorOf(await authorize(app, user, bare))).toBeNull();
    const open = await oidc.addClient({ clientType: "public" });
    expect(errorOf(await authorize(open, user, bare))).toBe("invalid_request");
    expect(errorOf(await authorize(open, user, { code_challenge_method: "plain" }))).toBe("invalid_request");
  });

  test("there is no implicit grant, and no code for an application without that grant type", async () => {
    expect((await authorize(app, user, { response_type: "token" })).location.hash).toContain("unsupported_response");
    const service = await oidc.addClient({ grantTypes: ["client_credentials"] });
    expect(errorOf(await authorize(service, user))).not.toBeNull();
  });

  test("a state with reserved characters comes back whole, and no cookie is set", async () => {
    const state = "/back?next&key=a+b#top%7B";
    const toPortal = await authorize(app, undefined, { state });
    expect(toPortal.location.pathname).toBe("/");
    const back = await visit(user, nextOf(toPortal));
    expect(Object.fromEntries(back.location.searchParams)).toEqual({ code: expect.any(String), iss: oidc.url, state });
    expect([toPortal, back].flatMap(({ response }) => response.headers.getSetCookie())).toEqual([]);
  });

  test("one too long to carry through the portal is refused, not dropped", async () => {
    expect(errorOf(await authorize(app, undefined, { state: "s".repeat(4000) }))).toBe("invalid_request");
  });

  test("a NUL is refused as bad input", async () => {
    expect((await authorize(app, user, { nonce: "a\0b" })).response.status).toBe(400);
  });
});

describe("who gets a code", () => {
  test.each([
    ["another organization's user", {}, stranger],
    ["someone outside the required groups", { restricted: true }, user],
    ["anyone, while sign-in is off", { allowSignIn: false }, user],
  ])("not %s", async (_, fields, who) => {
    const shop = await oidc.addClient(fields);
    expect((await authorize(shop, who)).location.pathname).toBe("/login/oauth/denied");
    expect(errorOf(await authorize(shop, who, { prompt: "none" }))).toBe("access_denied");
    const viaApi = issueCode(ctx, { ...(await sessionOf(who)), application: shop }, { redirectUri: CALLBACK });
    await expect(viaApi).rejects.toMatchObject({ name: "Refusal" });
  });

  test("not someone who has yet to verify their address", async () => {
    const strict = await oidc.addClient({ requireVerifiedEmail: true });
    expect((await authorize(strict, user)).location.pathname).toBe("/");
  });

  test("prompt=none shows no page", async () => {
    expect(errorOf(await authorize(app, undefined, { prompt: "none" }))).toBe("login_required");
    expect((await authorize(app, user, { prompt: "none" })).location.searchParams.has("code")).toBe(true);
  });

  test.each([{ prompt: "login" }, { max_age: "0" }, { max_age: "2" }])("%j asks until a new sign-in", async (asked) => {
    const person = await oidc.addPerson();
    oidc.advance(3000);
    const next = nextOf(await authorize(app, person, asked));
    expect((await visit(person, next)).location.pathname).toBe("/");
    await signInAgain(person);
    // Taking a while to come back must not start it over.
    oidc.advance(3000);
    expect((await visit(person, next)).location.searchParams.has("code")).toBe(true);
    oidc.advance(-6000);
  });

  test("id_token_hint must name the person who is signed in", async () => {
    const params = { prompt: "none", id_token_hint: (await oidc.signIn(app, user)).id_token };
    expect(errorOf(await authorize(app, user, params))).toBeNull();
    expect(errorOf(await authorize(app, await oidc.addPerson(), params))).toBe("login_required");
  });

  test("consent is asked only where the application asks, and again for a wider scope", async () => {
    expect((await authorize(app, user, { prompt: "consent" })).location.searchParams.has("code")).toBe(true);
    const asking = await oidc.addClient({ askConsent: true });
    const silently = async (scope) => errorOf(await authorize(asking, user, { prompt: "none", scope }));
    expect(await silently("openid")).toBe("consent_required");
    await giveConsent(ctx, { userId: user.id, applicationId: asking.id, scopes: ["openid"] });
    expect([await silently("openid"), await silently("openid email")]).toEqual([null, "consent_required"]);
  });

  test("a popup or a frame answers only the redirect URI's origin", async () => {
    const popup = await authorize(app, user, { popup: "1", state: "</script>" });
    const html = await popup.response.text();
    expect(html).toContain('"state":"\\u003c/script>"}}, "https://shop.example")');
    expect(popup.response.headers.get("content-security-policy")).toContain("frame-ancestors 'none'");
    const frame = await authorize(app, undefined, { silentSignin: "1" });
    expect(frame.response.headers.get("content-security-policy")).toContain("frame-ancestors https://shop.example");
    expect((await authorize(app, user, { silentSignin: "1" })).location.href).toContain(`${CALLBACK}?code=`);
    expect((await authorize(app, user, { popup: "1", redirect_uri: "https://x.example" })).response.status).toBe(400);
  });
});

describe("device flow", async () => {
  const tv = await oidc.addClient({ clientType: "public", grantTypes: ["device_code", "refresh_token"] });
  const start = () => client.initiateDeviceAuthorization(tv.config, { scope: "openid" });
  const poll = ({ device_code }) =>
    client.genericGrantRequest(tv.config, "urn:ietf:params:oauth:grant-type:device_code", { device_code });
  const answer = async (who, { user_code }, allow) => answerDevice(ctx, await sessionOf(who), user_code, allow);

  test("waits for its own organization's user, and works once", async () => {
    const device = await start();
    await expect(answer(stranger, device, true)).rejects.toMatchObject({ code: "oauth.other_organization" });
    await expect(poll(device)).rejects.toMatchObject({ error: "authorization_pending" });
    await answer(user, device, true);
    await expect(answer(user, device, true)).rejects.toMatchObject({ code: "oauth.device_code" });
    const tokens = await poll(device);
    expect((await client.refreshTokenGrant(tv.config, tokens.refresh_token)).claims().sub).toBe(user.id);
    await expect(poll(device)).rejects.toMatchObject({ error: "invalid_grant" });
  });

  test("hears that it was turned down, or has expired", async () => {
    const [denied, forgotten] = [await start(), await start()];
    await answer(user, denied, false);
    await expect(poll(denied)).rejects.toMatchObject({ error: "access_denied" });
    oidc.advance(forgotten.expires_in * 1000);
    await expect(poll(forgotten)).rejects.toMatchObject({ error: "expired_token" });
    oidc.advance(-forgotten.expires_in * 1000);
  });

  test("guessing codes is throttled", async () => {
    const { user_code } = await start();
    for (let guess = 0; guess < 20; guess++) await findDevice(ctx, "192.0.2.9", "AAAA-AAAA").catch(() => {});
    await expect(findDevice(ctx, "192.0.2.9", user_code)).rejects.toMatchObject({ code: "throttle.exceeded" });
  });
});

test("behind a proxy, every address is the configured one whichever way a request came", async () => {
  const issuer = "https://id.example.com:8443";
  const proxied = await openOidc({ GATEHOUSE_URL: issuer, GATEHOUSE_TRUST_PROXY: "loopback" });
  const fields = { grantTypes: ["client_credentials", "device_code"] };
  const service = await proxied.addApp(proxied.org, "service", fields);
  for (const via of [{}, { "x-forwarded-host": "elsewhere.example", "x-forwarded-proto": "http" }]) {
    const headers = { ...service.headers, ...via };
    const ask = async (path, form?) =>
      (
        await fetch(proxied.url + path, { headers, ...(form && { method: "POST", body: new URLSearchParams(form) }) })
      ).json();
    const addresses = Object.values(await ask("/.well-known/service/openid-configuration")).filter((value) =>
      URL.canParse(value),
    );
    addresses.push((await ask("/api/device-auth", { scope: "openid" })).verification_uri);
    expect(addresses).toHaveLength(10);
    expect(new Set(addresses.map((address) => new URL(address).origin))).toEqual(new Set([issuer]));
    const { access_token } = await ask("/api/login/oauth/access_token", { grant_type: "client_credentials" });
    expect(decodeJwt(access_token).iss).toBe(issuer);
  }
  await proxied.close();
});
