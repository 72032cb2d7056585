import { expect, test } from "vitest";
import { groupMembers, groups, identities, providers } from "@/db/schema";
import { testInstance } from "@/test/instance";

test("a provider keeps its secret and its linked owners, and an application offers it", async () => {
  const { ctx, call, builtIn, addApp, addUser, events } = await testInstance();
  const admin = await addApp(builtIn, "manager", { apiAccess: "manage" });
  const owner = await addUser(builtIn, "olga", { roles: ["owner"] });
  const draft = { owner: "built-in", name: "idp", type: "OIDC", issuerUrl: "https://a.test", clientSecret: "hush-1" };
  const update = (who, body) => call(who, "/api/update-provider?id=built-in/idp", body);
  expect((await call(admin, "/api/add-provider", { ...draft, category: "SMS" })).code).toBe("provider.unsupported");
  const plain = await call(admin, "/api/add-provider", { ...draft, issuerUrl: "http://a.test" });
  expect(plain).toMatchObject({ code: "provider.needs_https", field: "issuer" });
  await call(admin, "/api/add-provider", draft);
  const { data } = await call(admin, "/api/get-provider?id=built-in/idp");
  expect(JSON.stringify([data, await events()])).not.toContain("hush-1");
  expect((await update(admin, data)).data).toBe("Unaffected");
  expect((await update(admin, { ...data, issuerUrl: "https://b.test" })).code).toBe("provider.secret_needed");

  const [{ id: providerId }] = await ctx.db.select().from(providers);
  const link = { orgId: builtIn.id, userId: owner.id, providerId, upstreamId: "1" };
  await ctx.db.insert(identities).values({ ...link, createdAt: ctx.now(), refreshedAt: ctx.now() });
  const moved = { issuerUrl: "https://b.test", clientSecret: "hush-2" };
  expect((await update(admin, moved)).code).toBe("access.outranked");
  expect((await update(admin, { userMapping: { id: "name" } })).code).toBe("access.outranked");
  expect((await update(owner, moved)).data).toBe("Affected");

  const offer = { name: "idp", canSignIn: true, canSignUp: false, requiredGroups: ["staff"] };
  await call(admin, "/api/update-application?id=admin/manager", { providers: [offer] });
  expect((await call(admin, "/api/get-application?id=admin/manager")).data.providers).toMatchObject([offer]);
});

test("a sign-in page is told of an offered provider, and deleting it undoes its links and memberships", async () => {
  const { ctx, call, builtIn, addApp, addUser, events } = await testInstance();
  const redirectUri = "https://app.test/back";
  const admin = await addApp(builtIn, "manager", { apiAccess: "manage", redirectUris: [redirectUri] });
  const draft = { owner: "built-in", name: "hub", type: "GitHub", clientId: "id", clientSecret: "hush" };
  await call(admin, "/api/add-provider", draft);
  const rights = { canSignIn: true, canSignUp: false, canUnlink: true };
  await call(admin, "/api/update-application?id=admin/manager", { providers: [{ name: "hub", ...rights }] });
  const query = new URLSearchParams({ clientId: admin.clientId, redirectUri });
  const buttons = async () => (await call(null, `/api/get-app-login?${query}`)).data.providers;
  const named = { owner: "built-in", name: "hub" };
  const provider = { ...named, displayName: "GitHub", category: "OAuth", type: "GitHub", customLogo: "" };
  expect(await buttons()).toEqual([{ ...named, ...rights, provider }]);

  const { id: userId } = await addUser(builtIn, "ana");
  const [{ id: providerId }] = await ctx.db.select().from(providers);
  const link = { orgId: builtIn.id, userId, providerId, upstreamId: "1" };
  await ctx.db.insert(identities).values({ ...link, createdAt: ctx.now(), refreshedAt: ctx.now() });
  const teams = ["asserted", "granted"].map((name) => ({ orgId: builtIn.id, name }));
  const [asserted, granted] = await ctx.db.insert(groups).values(teams).returning();
  await ctx.db.insert(groupMembers).values([
    { groupId: asserted.id, userId, source: providerId },
    { groupId: granted.id, userId },
  ]);

  expect((await call(admin, "/api/delete-provider", named)).data).toBe("Affected");
  expect(await ctx.db.select().from(groupMembers)).toMatchObject([{ groupId: granted.id }]);
  const unlinks = (await events()).filter(({ event }) => event === "unlink");
  expect(unlinks).toMatchObject([{ before: { provider: "hub", upstreamId: "1" } }]);
  expect(await buttons()).toEqual([]);
});
