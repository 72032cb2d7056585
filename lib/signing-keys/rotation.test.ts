import { createLocalJWKSet, jwtVerify, SignJWT } from "jose";
import { afterAll, beforeAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { openInstance, type Instance } from "@/test/instance";
import { getKey, getKeyByName } from "./read-keys";
import { rotateKey, withdrawPair } from "./rotate-key";

const HOUR = 3_600_000;
const DAY = 24 * HOUR;

let instance: Instance;
let other: Instance["ctx"];
beforeAll(async () => {
  instance = await openInstance();
  other = (await instance.addNode()).ctx;
});
afterAll(() => instance.close());

/** An organization whose key is changed on one node, and used on another. */
async function world(name: string, fields = {}) {
  const org = await instance.addOrg(name);
  const app = await instance.addApp(org, name, fields);
  const { id, current } = await getKeyByName(instance.ctx, system, org.id, "cert-default");
  return {
    app,
    first: current.kid,
    published: async () => (await other.keyring.jwks(app)).keys.map(({ kid }) => kid),
    signing: async () => (await other.keyring.current(app)).kid,
    withdraw: (kid) => withdrawPair(instance.ctx, system, id, kid),
    async rotate(noticeMinutes, choice = {}) {
      await rotateKey(instance.ctx, system, id, { noticeMinutes, ...choice });
      const key = await getKey(instance.ctx, system, id);
      return (key.next ?? key.current).kid;
    },
  };
}

test("the token endpoint follows a rotation with no restart, and the key set verifies both tokens", async () => {
  const { app, first, rotate } = await world("served", { grantTypes: ["client_credentials"] });
  const headers = { "content-type": "application/x-www-form-urlencoded" };
  const issue = () => instance.call(app, "/api/login/oauth/access_token", "grant_type=client_credentials", { headers });
  const before = await issue();
  const next = await rotate(0, { type: "es256" });
  const after = await issue();

  const keys = createLocalJWKSet({ keys: (await instance.call(null, "/.well-known/jwks")).keys });
  const kidOf = async ({ access_token }) => (await jwtVerify(access_token, keys)).protectedHeader.kid;
  expect([await kidOf(before), await kidOf(after)]).toEqual([first, next]);
});

test("the key set is not empty after a long idle time, even when a rotation fell within it", async () => {
  const { first, published, signing, rotate } = await world("idle");
  instance.advance(30 * 365 * DAY);
  expect([await published(), await signing()]).toEqual([[first], first]);
  const next = await rotate(60);
  instance.advance(365 * DAY);
  expect([await published(), await signing()]).toEqual([[next], next]);
});

test("a key set fetched during the notice verifies what the new key signs afterwards", async () => {
  const { app, first, signing, rotate } = await world("notice");
  const next = await rotate(60, { type: "es256" });
  const fetched = createLocalJWKSet(await other.keyring.jwks(app));
  instance.advance(HOUR / 2);
  expect(await signing()).toBe(first);

  instance.advance(HOUR / 2);
  const { kid, alg, privateKey } = await other.keyring.current(app);
  const token = await new SignJWT({}).setProtectedHeader({ kid, alg }).sign(privateKey);
  expect((await jwtVerify(token, fetched)).protectedHeader).toEqual({ kid: next, alg: "ES256" });
});

test("with no notice, a key is still published on every node before any signs with it", async () => {
  const { app, first, published, rotate } = await world("urgent");
  expect(await published()).toEqual([first]);
  const next = await rotate(0);
  expect(await published()).toEqual([first, next]);
  expect((await instance.ctx.keyring.current(app)).kid).toBe(next);
});

test("an old key stays until its longest token has expired, though the lifetime was shortened since", async () => {
  const { app, first, published, signing, rotate } = await world("old", { accessTokenSeconds: (7 * DAY) / 1000 });
  await signing();
  await instance.ctx.keyring.current({ ...app, accessTokenSeconds: 60 });
  const second = await rotate(0);
  instance.advance(7 * DAY);
  const third = await rotate(0);
  expect(await published()).toEqual([first, second, third]);
  expect(await other.keyring.publicKey(first)).toBeDefined();

  instance.advance(DAY);
  expect(await published()).toEqual([third]);
  expect(await other.keyring.publicKey(first)).toBeUndefined();
});

test("a cancelled rotation leaves the old key signing", async () => {
  const { first, published, signing, rotate, withdraw } = await world("cancelled");
  await withdraw(await rotate(60));
  instance.advance(30 * DAY);
  expect([await published(), await signing()]).toEqual([[first], first]);
});

test("a leaked key can be withdrawn once it has been replaced, and not before", async () => {
  const { first, published, rotate, withdraw } = await world("leaked");
  await expect(withdraw(first)).rejects.toMatchObject({ code: "key.signing" });
  const next = await rotate(0);
  expect(await other.keyring.publicKey(first)).toBeDefined();
  await withdraw(first);
  instance.advance(1000);
  expect(await published()).toEqual([next]);
  expect(await other.keyring.publicKey(first)).toBeUndefined();
});

test("of two rotations at once, one is refused", async () => {
  const { published, rotate } = await world("race");
  const results = await Promise.allSettled([rotate(60), rotate(60)]);
  expect(results.filter(({ status }) => status === "rejected")).toMatchObject([{ reason: { code: "key.rotating" } }]);
  expect(await published()).toHaveLength(2);
});
