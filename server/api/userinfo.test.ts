import { eq } from "drizzle-orm";
import { decodeJwt } from "jose";
import * as client from "openid-client";
import { afterAll, expect, test } from "vitest";
import { users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { createPermission } from "@/lib/permissions/write-permissions";
import { createRole } from "@/lib/roles/write-roles";
import { openOidc } from "@/test/oidc";

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, org, addPerson, signIn } = oidc;
const app = await oidc.addClient({ grantTypes: ["authorization_code", "refresh_token", "client_credentials"] });

const userinfo = (token, user) => client.fetchUserInfo(app.config, token, user.id);

test("userinfo gives today's values, as far as the token's scopes go", async () => {
  const user = await addPerson();
  const tokens = await signIn(app, user, { scope: "openid email" });
  await ctx.db.update(users).set({ emailVerified: true }).where(eq(users.id, user.id));
  const bare = { sub: user.id, iss: oidc.url, aud: app.clientId };
  expect(await userinfo(tokens.access_token, user)).toEqual({ ...bare, email: user.email, email_verified: true });

  const narrowed = await client.refreshTokenGrant(app.config, tokens.refresh_token, { scope: "openid" });
  expect(await userinfo(narrowed.access_token, user)).toEqual(bare);
});

test("the token may come in a form, but not in the query string", async () => {
  const user = await addPerson();
  const form = new URLSearchParams({ access_token: (await signIn(app, user)).access_token });
  const posted = await fetch(`${oidc.url}/api/userinfo`, { method: "POST", body: form });
  expect(await posted.json()).toMatchObject({ sub: user.id });

  const queried = await fetch(`${oidc.url}/api/userinfo?${form}`, { headers: user.headers });
  expect([queried.status, queried.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
});

test("an ID token, a refresh token and an application's own token are refused with a challenge", async () => {
  const user = await addPerson();
  const { id_token, refresh_token } = await signIn(app, user);
  const { access_token } = await client.clientCredentialsGrant(app.config);
  for (const token of [id_token, refresh_token, access_token]) {
    await expect(userinfo(token, user)).rejects.toMatchObject({
      status: 401,
      cause: [{ scheme: "bearer", parameters: { error: "invalid_token" } }],
    });
  }
});

test("a name that is not ASCII comes back unchanged everywhere", async () => {
  const displayName = "测试 Zoë";
  const user = await addPerson({ displayName });
  const tokens = await signIn(app, user);
  expect(tokens.claims().name).toBe(displayName);
  expect(decodeJwt(tokens.access_token).displayName).toBe(displayName);
  expect((await userinfo(tokens.access_token, user)).name).toBe(displayName);
  expect((await oidc.call(app, `/api/get-user?id=acme/${user.name}`)).data.displayName).toBe(displayName);
});

test("with 200 roles and permissions, tokens still fit a header and userinfo has every name", async () => {
  const user = await addPerson();
  const held = { orgId: org.id, userIds: [user.id], description: "A long description. ".repeat(20) };
  const names = Array.from({ length: 200 }, (_, n) => `team-${100 + n}`);
  for (const name of names) {
    await createRole(ctx, system, { ...held, name });
    await createPermission(ctx, system, { ...held, name, resources: [name], actions: ["read"] });
  }

  const { location, response, checks } = await oidc.authorize(app, user);
  const tokens = await client.authorizationCodeGrant(app.config, location, checks);
  for (const token of [tokens.access_token, tokens.id_token]) {
    expect(`Authorization: Bearer ${token}`.length).toBeLessThan(8192);
    expect(JSON.stringify(decodeJwt(token))).not.toContain("description");
  }
  expect(response.headers.getSetCookie().filter((cookie) => cookie.length > 4096)).toEqual([]);
  const roles = names.map((name) => ({ name }));
  expect(decodeJwt(tokens.access_token)).toMatchObject({ name: user.name, roles, omittedClaims: ["permissions"] });
  expect(await userinfo(tokens.access_token, user)).toMatchObject({ roles: names, permissions: names });
}, 120_000);

test("a huge field is left out of the token, and the rest stays", async () => {
  const user = await addPerson({ properties: { notes: "é".repeat(5000) } });
  const { access_token } = await signIn(app, user);
  expect(access_token.length).toBeLessThan(8000);
  expect(decodeJwt(access_token)).toMatchObject({ email: user.email, omittedClaims: ["permissions", "properties"] });
});
