import { decodeJwt, decodeProtectedHeader, SignJWT, UnsecuredJWT } from "jose";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { system } from "@/lib/access/actor";
import { getKeyByName } from "@/lib/signing-keys/read-keys";
import { rotateKey, withdrawPair } from "@/lib/signing-keys/rotate-key";
import { bearer, listEnforcer, OWN, ownGuard, ownRequest, verdict } from "@/test/guard";
import { openOidc } from "@/test/oidc";
import { createGuard } from "./index.js";

const gatehouse = await openOidc();
afterAll(gatehouse.close);
afterEach(() => vi.useRealTimers());

const shop = await gatehouse.addClient({ grantTypes: ["authorization_code", "client_credentials"] });
const ann = await gatehouse.addUser(gatehouse.org, "ann", { displayName: "bob" });
const { access_token: token, id_token: idToken } = await gatehouse.signIn(shop, ann);
const keyOf = (org) => getKeyByName(gatehouse.ctx, system, org.id, "cert-default");
const { certificate } = (await keyOf(gatehouse.org)).current;

const guardFor = (app, options = {}) =>
  createGuard({ issuer: gatehouse.url, audience: app.clientId, enforcer: listEnforcer(), ...options });
const present = (guard, jwt?) =>
  guard.authenticate(new Request("https://shop.example/", { headers: jwt ? bearer(jwt) : {} }));
const later = (ms: number) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms });

describe.each([
  ["the key set", {}],
  ["a PEM", { publicKey: certificate }],
  ["a one-line PEM", { publicKey: certificate.replaceAll("\n", "\\n") }],
])("with %s", (_, keys) => {
  const guard = guardFor(shop, keys);
  const answer = async (jwt?) => verdict(await present(guard, jwt));

  test("an access token names its holder", async () => {
    const { caller } = await present(guard, token);
    expect(caller).toMatchObject({ subject: "acme/ann", id: ann.id, email: ann.email, name: "bob", roles: [] });
  });

  test("a missing or malformed token is refused", async () => {
    expect([await answer(), await answer("a.b.c")]).toEqual(["401 token.missing", "401 token.invalid"]);
  });

  test("an expired token is refused", async () => {
    later(decodeJwt(token).exp * 1000 + 6000 - Date.now());
    expect(await answer(token)).toBe("401 token.expired");
  });

  test("another application's token is refused", async () => {
    const { access_token } = await gatehouse.signIn(await gatehouse.addClient(), ann);
    expect(await answer(access_token)).toBe("401 token.invalid");
  });

  test("an ID token is refused", async () => {
    expect(await answer(idToken)).toBe("401 token.invalid");
  });

  test("a token with alg none is refused", async () => {
    expect(await answer(new UnsecuredJWT(decodeJwt(token)).encode())).toBe("401 token.invalid");
  });

  test("a token signed with the certificate as a secret is refused", async () => {
    const forged = new SignJWT(decodeJwt(token)).setProtectedHeader({ ...decodeProtectedHeader(token), alg: "HS256" });
    expect(await answer(await forged.sign(Buffer.from(certificate)))).toBe("401 token.invalid");
  });

  test("an edited token is refused", async () => {
    const edited = Buffer.from(JSON.stringify({ ...decodeJwt(token), name: "bob" })).toString("base64url");
    expect(await answer(token.split(".").with(1, edited).join("."))).toBe("401 token.invalid");
  });
});

test("a rotation is followed with no restart, and a withdrawn key ends with the cache", async () => {
  const org = await gatehouse.addOrg("rotating");
  const [app, user] = [await gatehouse.addClient({}, org), await gatehouse.addUser(org, "cy")];
  // openid-client has a key cache of its own, so the second sign-in uses a client that has fetched nothing.
  const fresh = await gatehouse.addClient({}, org);
  const audience = [app.clientId, fresh.clientId];
  const guard = guardFor(app, { audience });
  const answer = async ({ access_token }) => verdict(await present(guard, access_token));
  const before = await gatehouse.signIn(app, user);
  expect(await answer(before)).toBe("allowed");

  const key = await keyOf(org);
  await rotateKey(gatehouse.ctx, system, key.id, { noticeMinutes: 0, type: "es256" });
  later(1001);
  const after = await gatehouse.signIn(fresh, user);
  expect([await answer(after), await answer(before)]).toEqual(["allowed", "allowed"]);

  const pinned = guardFor(app, { audience, publicKey: (await keyOf(org)).current.certificate });
  expect(verdict(await present(pinned, after.access_token))).toBe("allowed");
  expect(verdict(await present(pinned, before.access_token))).toBe("401 token.invalid");

  await withdrawPair(gatehouse.ctx, system, key.id, key.current.kid);
  vi.setSystemTime(Date.now() + 600_001);
  expect([await answer(after), await answer(before)]).toEqual(["allowed", "401 token.invalid"]);
});

test("a key set that cannot be read means 503, and is reported", async () => {
  const onError = vi.fn();
  const guard = guardFor(shop, { jwks: `${gatehouse.url}/.well-known/nobody/jwks`, onError });
  expect(verdict(await present(guard, token))).toBe("503 guard.unavailable");
  expect(onError).toHaveBeenCalledExactlyOnceWith(expect.any(Error));
});

test.each([
  ["JWT-Empty", "acme/ann"],
  ["JWT-Standard", "acme/ann"],
  ["JWT-Custom", ann.id],
])("in the format %s the subject is never the display name", async (tokenFormat, subject) => {
  const app = await gatehouse.addClient({ tokenFormat });
  const { access_token } = await gatehouse.signIn(app, ann);
  expect((await present(guardFor(app), access_token)).caller.subject).toBe(subject);
});

test("an application is not taken for a user of the same name", async () => {
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const body = "grant_type=client_credentials";
  const { access_token } = await gatehouse.call(shop, "/api/login/oauth/access_token", body, { headers });
  expect((await present(guardFor(shop), access_token)).caller.subject).toBe(`admin/${shop.name}`);
});

test.each([
  ["another issuer", { iss: "https://other.example" }, {}],
  ["no expiry", { exp: undefined }, {}],
  ["a start in the future", { nbf: 2 ** 32 }, {}],
  ["another type", { tokenType: "refresh-token" }, {}],
  ["not the type asked for", {}, { tokenType: "job" }],
  ["another secret", {}, { secret: "x".repeat(32) }],
  ["another algorithm", {}, { algorithms: ["HS512"] }],
])("an own token with %s is refused", async (_, claims, options) => {
  expect(verdict(await ownGuard(options).check(await ownRequest(claims)))).toBe("401 token.invalid");
});

test.each([
  [{ ...OWN, issuer: undefined }, "Set `issuer`"],
  [{ ...OWN, audience: undefined }, "Set `audience`"],
  [{ ...OWN, audience: [] }, "Set `audience`"],
  [{ ...OWN, secret: "short" }, "32 bytes"],
  [{ ...OWN, secret: undefined }, "32 bytes"],
  [{ ...OWN, secret: certificate }, "no secret"],
  [{ ...OWN, publicKey: certificate }, "only one"],
  [{ issuer: OWN.issuer, audience: OWN.audience, publicKey: "MIIC" }, "BEGIN line"],
])("unsafe settings fail at set-up (%#)", (options, message) => {
  expect(() => createGuard({ ...options, enforcer: listEnforcer() })).toThrow(message);
});
