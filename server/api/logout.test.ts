import { decodeJwt, SignJWT } from "jose";
import * as client from "openid-client";
import { afterAll, expect, test } from "vitest";
import { CALLBACK, openOidc } from "@/test/oidc";
import { addSession } from "@/test/sessions";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, call } = oidc;
const BYE = "https://shop.example/bye?from=gatehouse";
const app = await oidc.addClient({ postLogoutRedirectUris: [BYE] });

async function signedIn() {
  const user = await oidc.addPerson();
  return { user, ...(await oidc.signIn(app, user)) };
}

const isSignedIn = async (who) => (await call(who, "/api/get-account")).http === 200;
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } });
const navigation = { accept: "text/html", "sec-fetch-site": "cross-site", "sec-fetch-dest": "document" };

/** Follows the application's sign-out link in `user`'s browser, and stops at the first redirect. */
async function browse(user, parameters) {
  const { pathname, search } = client.buildEndSessionUrl(app.config, parameters);
  const { response } = await call(user, pathname + search, undefined, { headers: navigation });
  return { cookies: response.cookies, to: new URL(response.headers.location, oidc.url) };
}

test("an ID token signs out without asking, ends the tokens, and the state comes back unchanged", async () => {
  const { user, id_token, refresh_token, access_token } = await signedIn();
  const state = "/back?next&key=a+b#top%7B é";
  const request = { id_token_hint: id_token, post_logout_redirect_uri: BYE, state };
  const { to, cookies } = await browse(user, request);
  expect(to.href).toBe(`${BYE}&state=${encodeURIComponent(state)}`);
  expect(cookies).toMatchObject([{ value: "", maxAge: 0 }]);
  expect([await isSignedIn(user), await isSignedIn(bearer(access_token))]).toEqual([false, false]);
  await expect(client.refreshTokenGrant(app.config, refresh_token)).rejects.toMatchObject({ error: "invalid_grant" });

  expect((await browse(undefined, request)).to).toEqual(to);
  const events = (await oidc.events()).filter(({ objectId }) => objectId === user.id);
  expect(events).toMatchObject([{ event: "logout", actorId: user.id }]);
});

test.each(["https://shop.example/bye", `${BYE}&more`, `${CALLBACK}/`, "https://other.example/"])(
  "%s is not registered, so nobody is sent there",
  async (address) => {
    const { user, id_token } = await signedIn();
    const query = { id_token_hint: id_token, post_logout_redirect_uri: address };
    const { to } = await browse(user, query);
    expect(to.origin + to.pathname).toBe(`${oidc.url}/sign-out`);
    const reply = await call(undefined, "/api/logout", query);
    expect(reply).toMatchObject({ code: "logout.unregistered_address", msg: expect.stringContaining(address) });
    expect(await isSignedIn(user)).toBe(false);
  },
);

test("without a valid hint a browser is asked, a program is refused, and nothing ends", async () => {
  const { user, id_token } = await signedIn();
  const foreign = await oidc.addClient({}, await oidc.addOrg("other"));
  async function signedBy(signer, claims = {}, typ = "JWT") {
    const { alg, kid, privateKey } = await ctx.keyring.current(signer);
    return new SignJWT({ ...decodeJwt(id_token), ...claims }).setProtectedHeader({ alg, kid, typ }).sign(privateKey);
  }
  const requests = [
    { id_token_hint: "not a token" },
    { id_token_hint: id_token.replace(/[^.]+$/, (await signedIn()).id_token.split(".")[2]) },
    { id_token_hint: await signedBy(foreign) },
    { id_token_hint: await signedBy(app, { iss: "https://other.example" }) },
    { id_token_hint: await signedBy(app, {}, "logout+jwt") },
    { id_token_hint: id_token, client_id: foreign.clientId },
  ];
  for (const request of [{}, ...requests]) {
    const { to, cookies } = await browse(user, { ...request, post_logout_redirect_uri: BYE, state: "a&b" });
    expect([to.pathname, to.searchParams.get("state"), cookies]).toEqual(["/sign-out", "a&b", []]);
  }
  for (const request of requests) {
    expect(await call(user, "/api/logout", request)).toMatchObject({ http: 400, code: "logout.invalid_hint" });
  }
  await call(undefined, "/api/logout", { id_token_hint: await signedBy(foreign, { aud: foreign.clientId }) });
  expect(await isSignedIn(user)).toBe(true);
});

test("someone else's hint does not sign this browser out", async () => {
  const [visitor, { user, id_token }] = [await oidc.addPerson(), await signedIn()];
  const { to, cookies } = await browse(visitor, { id_token_hint: id_token, post_logout_redirect_uri: BYE });
  expect([to.pathname, cookies]).toEqual(["/sign-out", []]);
  expect([await isSignedIn(visitor), await isSignedIn(user)]).toEqual([true, false]);
});

test("another site's form, which comes without the cookie, signs out by its hint", async () => {
  const { user, id_token } = await signedIn();
  const headers = { ...navigation, "content-type": "application/x-www-form-urlencoded" };
  const { response } = await call(undefined, "/api/logout", `id_token_hint=${id_token}`, { headers });
  expect(response.headers.location).toBe(`/sign-out?client_id=${app.clientId}`);
  expect(await isSignedIn(user)).toBe(false);
});

test("a program signs out with an access token, as hint or as Bearer, or with the cookie", async () => {
  const [hinted, bearing, holding] = [await signedIn(), await signedIn(), await signedIn()];
  const back = { id_token_hint: hinted.access_token, post_logout_redirect_uri: CALLBACK };
  expect(await call(undefined, "/api/logout", back)).toMatchObject({ http: 302 });
  expect(await call(bearer(bearing.access_token), "/api/logout", {})).toMatchObject({ status: "ok" });
  expect(await call(holding.user, "/api/logout")).toMatchObject({ status: "ok" });
  for (const { user } of [hinted, bearing, holding]) expect(await isSignedIn(user)).toBe(false);
});

test.each([
  ["cookie", "", false],
  ["cookie", "?logoutAll=false", true],
  ["token", "?logoutAll=true", false],
  ["token", "?logoutAll=false", true],
])("sso-logout by %s%s", async (credential, query, spared) => {
  const { user, access_token } = await signedIn();
  const phone = await addSession(ctx, user);
  const caller = credential === "cookie" ? user : bearer(access_token);
  expect(await call(caller, `/api/sso-logout${query}`, {})).toMatchObject({ status: "ok" });
  expect([await isSignedIn(user), await isSignedIn(phone)]).toEqual([false, spared]);
});

test("a link on another site, a HEAD or a malformed parameter ends nothing", async () => {
  const { user } = await signedIn();
  expect(await call(user, "/api/sso-logout", undefined, { headers: navigation })).toMatchObject({ http: 403 });
  await oidc.api.inject({ method: "HEAD", url: "/api/logout", headers: user.headers });
  expect(await call(user, "/api/sso-logout?logoutAll=maybe")).toMatchObject({ http: 400, field: "logoutAll" });
  expect(await call(user, "/api/logout?state=a&state=b")).toMatchObject({ http: 400, field: "state" });
  expect(await call(user, "/api/logout?client_id=%00")).toMatchObject({ http: 400, field: "client_id" });
  expect(await isSignedIn(user)).toBe(true);
});

test("an expired ID token still signs out", async () => {
  const { user, id_token } = await signedIn();
  oidc.advance(decodeJwt(id_token).exp * 1000 - Date.now() + 60_000);
  expect(await isSignedIn(user)).toBe(true);
  expect((await browse(user, { id_token_hint: id_token, post_logout_redirect_uri: BYE })).to.href).toBe(BYE);
  expect(await isSignedIn(user)).toBe(false);
});
