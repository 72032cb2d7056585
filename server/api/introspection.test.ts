import { eq } from "drizzle-orm";
import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { auditEvents, sessions, users } from "@/db/schema";
import { openOidc } from "@/test/oidc";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, addClient, addPerson, signIn } = oidc;
const grantTypes = ["authorization_code", "refresh_token", "client_credentials"];
const app = await addClient({ grantTypes, clientId: "shop:1+a" });

const introspect = (token, asker = app) => client.tokenIntrospection(asker.config, token);
const revoke = (token, asker = app) => client.tokenRevocation(asker.config, token);
const isActive = async (token, asker = app) => (await introspect(token, asker)).active;
const ownToken = async () => (await client.clientCredentialsGrant(app.config)).access_token;

describe.each(["access_token", "refresh_token"])("a user's %s", (kind) => {
  test("is described to its client until its session ends", async () => {
    const user = await addPerson();
    const token = (await signIn(app, user))[kind];
    const described = await introspect(token);
    const who = { sub: user.id, username: user.name, client_id: app.clientId, iss: oidc.url };
    expect(described).toMatchObject({ active: true, ...who, scope: "openid profile email" });
    expect(described.exp).toBeGreaterThan(described.iat);

    await ctx.db.delete(sessions).where(eq(sessions.userId, user.id));
    expect(await introspect(token)).toEqual({ active: false });
  });

  test("takes its whole grant with it when revoked, and no other", async () => {
    const user = await addPerson();
    const [tokens, others] = [await signIn(app, user), await signIn(app, user)];
    await revoke(tokens[kind]);
    expect([await isActive(tokens.access_token), await isActive(tokens.refresh_token)]).toEqual([false, false]);
    const refresh = client.refreshTokenGrant(app.config, tokens.refresh_token);
    await expect(refresh).rejects.toMatchObject({ error: "invalid_grant" });
    expect(await isActive(others[kind])).toBe(true);
  });

  test("stays revoked though its user was disabled at the time", async () => {
    const user = await addPerson();
    const token = (await signIn(app, user))[kind];
    await ctx.db.update(users).set({ disabled: true }).where(eq(users.id, user.id));
    await revoke(token);
    await ctx.db.update(users).set({ disabled: false }).where(eq(users.id, user.id));
    expect(await isActive(token)).toBe(false);
  });
});

test("a client-credentials token is described, and revoked alone", async () => {
  const [token, other] = [await ownToken(), await ownToken()];
  expect(await introspect(token)).toMatchObject({ active: true, sub: `admin/${app.name}`, token_type: "Bearer" });
  await revoke(token);
  await revoke(token);
  expect([await isActive(token), await isActive(other)]).toEqual([false, true]);
});

test("a revocation records one event, however often it is asked for", async () => {
  const shop = await addClient({ grantTypes });
  const { access_token, refresh_token } = await signIn(shop, await addPerson());
  const own = (await client.clientCredentialsGrant(shop.config)).access_token;
  for (const token of [refresh_token, access_token, own, own, "nonsense"]) await revoke(token, shop);
  const recorded = await ctx.db.select().from(auditEvents).where(eq(auditEvents.actorId, shop.id));
  const event = { event: "revoke-token", objectName: shop.name, ip: "127.0.0.1" };
  expect(recorded).toMatchObject([event, event]);
});

test("no other client learns about a token, or ends it", async () => {
  const { access_token, refresh_token } = await signIn(app, await addPerson());
  const others = [await addClient(), await addClient({ clientType: "public" }), await addClient({}, oidc.builtIn)];
  for (const token of [access_token, refresh_token, await ownToken()]) {
    for (const other of others) {
      expect(await introspect(token, other)).toEqual({ active: false });
      await revoke(token, other);
    }
    expect(await isActive(token)).toBe(true);
  }
});

test("a public client revokes its own token with its id alone", async () => {
  const phone = await addClient({ clientType: "public" });
  const { access_token, refresh_token } = await signIn(phone, await addPerson());
  expect(await isActive(access_token, phone)).toBe(true);
  await revoke(refresh_token, phone);
  expect(await isActive(access_token, phone)).toBe(false);
});

test("an ID token and other text are inactive, and revoking them is no error", async () => {
  const { id_token, access_token } = await signIn(app, await addPerson());
  for (const token of [id_token, "nonsense", "a.b.c", "\0"]) {
    expect(await introspect(token)).toEqual({ active: false });
    await revoke(token);
  }
  expect(await isActive(access_token)).toBe(true);
});

test.each(["introspect", "revoke"])("%s refuses in OAuth's words, with no envelope", async (route) => {
  const token = await ownToken();
  async function post(form, headers = {}) {
    const body = new URLSearchParams(form);
    const response = await fetch(`${oidc.url}/api/login/oauth/${route}`, { method: "POST", headers, body });
    return [response.status, response.ok ? undefined : await response.json()];
  }
  const refused = (status, error) => [status, { error, error_description: expect.any(String) }];
  const id = { client_id: app.clientId };

  expect(await post({ token })).toEqual(refused(401, "invalid_client"));
  expect(await post({ token, ...id })).toEqual(refused(401, "invalid_client"));
  expect(await post({ token, ...id, client_secret: "wrong" })).toEqual(refused(401, "invalid_client"));
  expect(await post({ token }, { authorization: `Bearer ${token}` })).toEqual(refused(401, "invalid_client"));
  expect(await post({ ...id, client_secret: app.clientSecret })).toEqual(refused(400, "invalid_request"));
  expect(await isActive(token)).toBe(true);
  expect(await post({ token, ...id, client_secret: app.clientSecret })).toEqual([200, undefined]);
});
