import { expect, test } from "vitest";
import { identities, providers } from "@/db/schema";
import { testInstance } from "@/test/instance";

test("a provider keeps its secret and its linked owners, and an application offers it", async () => {
  const { ctx, call, builtIn, addApp, addUser, events } = await testInstance();
  const admin = await addApp(builtIn, "manager", { apiAccess: "manage" });
  const owner = await addUser(builtIn, "olga", { roles: ["owner"] });
  const draft = { owner: "built-in", name: "idp", type: "OIDC", issuerUrl: "https://a.test", clientSecret: "hush-1" };
  const update = (who, body) => call(who, "/api/update-provider?id=built-in/idp", body);
  expect((await call(admin, "/api/add-provider", { ...draft, category: "SMS" })).code).toBe("provider.unsupported");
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
