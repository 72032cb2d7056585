import { eq } from "drizzle-orm";
import { decodeJwt, SignJWT, UnsecuredJWT } from "jose";
import * as client from "openid-client";
import { afterAll, expect, test } from "vitest";
import { applications, sessions, tokenGrants, users } from "@/db/schema";
import { openOidc } from "@/test/oidc";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, addClient, addPerson, signIn } = oidc;
const { db } = ctx;
const grantTypes = ["authorization_code", "refresh_token", "client_credentials"];
const app = await addClient({ grantTypes });

const call = (token, url, body?) => oidc.call({ headers: { authorization: `Bearer ${token}` } }, url, body);
const statusOf = async (token, url = "/api/get-account") => (await call(token, url)).http;
const ownToken = async ({ config }) => (await client.clientCredentialsGrant(config)).access_token;
const USERS = "/api/get-users?owner=acme";

async function alter({ id }, fields) {
  await db.update(applications).set(fields).where(eq(applications.id, id));
  ctx.clients.clear();
}

test("an owner's token reads their account, and carries none of their console rights", async () => {
  const owner = await addPerson({ roles: ["owner"] });
  const { access_token } = await signIn(app, owner);
  expect((await call(access_token, "/api/get-account")).data).toMatchObject({ id: owner.id, isAdmin: true });
  expect((await oidc.call(owner, USERS)).http).toBe(200);
  expect(await call(access_token, USERS)).toMatchObject({ http: 403, code: "access.denied" });
});

test("a token is not a session that signs in to other applications", async () => {
  const user = await addPerson();
  const { access_token } = await signIn(app, user);
  const login = { type: "login", application: (await addClient()).name };
  expect((await oidc.call(user, "/api/login", login)).status).toBe("ok");
  expect((await call(access_token, "/api/login", login)).status).toBe("error");
});

test("a client-credentials token has its application's access, in its organization only", async () => {
  const manager = await addClient({ grantTypes, apiAccess: "manage" });
  const [deciding, managing] = [await ownToken(app), await ownToken(manager)];
  const role = { owner: "acme", name: "editor" };
  expect(await statusOf(deciding, USERS)).toBe(200);
  expect((await call(deciding, "/api/add-role", role)).http).toBe(403);
  expect((await call(managing, "/api/add-role", role)).status).toBe("ok");
  expect(await statusOf(managing, "/api/get-users?owner=built-in")).toBe(403);

  await alter(manager, { grantTypes: ["authorization_code"] });
  expect(await statusOf(managing, USERS)).toBe(401);
});

test("a deleted application's token does not pass for the next one with its client id", async () => {
  const first = await addClient({ grantTypes });
  const token = await ownToken(first);
  await db.delete(applications).where(eq(applications.id, first.id));
  const second = await addClient({ grantTypes, clientId: first.clientId });
  ctx.clients.clear();
  expect([await statusOf(token, USERS), await statusOf(await ownToken(second), USERS)]).toEqual([401, 200]);
});

test("an ID token, a refresh token and an unsigned token are not access tokens", async () => {
  const { access_token, id_token, refresh_token } = await signIn(app, await addPerson());
  for (const token of [id_token, refresh_token, new UnsecuredJWT(decodeJwt(access_token)).encode()]) {
    expect(await call(token, "/api/get-account")).toMatchObject({ http: 401, code: "auth.invalid" });
  }
});

test("a key vouches only for its own organization, and only for what it signed as an access token", async () => {
  async function signedBy(signer, token, { typ = "at+jwt", ...changes } = {}) {
    const { kid, alg, privateKey } = await ctx.keyring.current(signer);
    return new SignJWT({ ...decodeJwt(token), ...changes }).setProtectedHeader({ kid, alg, typ }).sign(privateKey);
  }
  const outsider = await addClient({}, oidc.builtIn);
  const personal = (await signIn(app, await addPerson())).access_token;
  for (const [token, url] of [
    [personal, "/api/get-account"],
    [await ownToken(app), USERS],
  ]) {
    expect(await statusOf(await signedBy(app, token), url)).toBe(200);
    expect(await statusOf(await signedBy(outsider, token), url)).toBe(401);
    expect(await statusOf(await signedBy(app, token, { typ: "JWT" }), url)).toBe(401);
    expect(await statusOf(await signedBy(app, token, { iss: "https://elsewhere.example" }), url)).toBe(401);
  }
  expect(await statusOf(await signedBy(outsider, personal, { azp: outsider.clientId }))).toBe(401);
});

test.each([
  ["its session ends", (user) => db.delete(sessions).where(eq(sessions.userId, user.id))],
  [
    "its session expires",
    (user) => db.update(sessions).set({ expiresAt: ctx.now() }).where(eq(sessions.userId, user.id)),
  ],
  ["its grant ends", (user) => db.delete(tokenGrants).where(eq(tokenGrants.userId, user.id))],
  ["its user is disabled", (user) => db.update(users).set({ disabled: true }).where(eq(users.id, user.id))],
  ["its user is deleted", (user) => db.delete(users).where(eq(users.id, user.id))],
  ["its application closes", (_, shop) => alter(shop, { allowSignIn: false })],
  ["its application requires what the user lacks", (_, shop) => alter(shop, { restricted: true })],
  ["it expires", (_, shop) => oidc.advance(shop.accessTokenSeconds * 1000)],
])("a token is refused once %s", async (_, end) => {
  const [user, shop] = [await addPerson(), await addClient()];
  const { access_token } = await signIn(shop, user);
  const statuses = async () => [await statusOf(access_token), await statusOf(access_token, "/api/userinfo")];
  expect(await statuses()).toEqual([200, 200]);
  await end(user, shop);
  expect(await statuses()).toEqual([401, 401]);
});
