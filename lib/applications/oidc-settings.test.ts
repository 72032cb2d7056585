import { eq } from "drizzle-orm";
import { afterAll, expect, test } from "vitest";
import { applications, groups, roles, signingKeys } from "@/db/schema";
import { listQuery } from "@/lib/lists/schemas";
import { createRole } from "@/lib/roles/write-roles";
import { renewSession } from "@/lib/sign-in/again";
import { openInstance } from "@/test/instance";
import { knowsSecret } from "./clients";
import { removeClaim, saveClaim } from "./custom-claims";
import { previewTokens } from "./preview-tokens";
import { getApplication, listApplications } from "./read-applications";
import { createApplication, replaceSecret, updateApplication } from "./write-applications";

const { ctx, call, builtIn, addOrg, addUser, advance, events, close } = await openInstance();
afterAll(close);
const acme = await addOrg("acme");
const other = await addOrg("other");
const admin = await addUser(acme, "ada", { roles: ["admin"] });

const create = (name, settings = {}) => createApplication(ctx, admin.actor, { orgId: acme.id, name, ...settings });
const add = (body) => call(admin, "/api/add-application", body);
const read = async (name) => (await call(admin, `/api/get-application?id=admin/${name}`)).data;
const update = (name, body) => call(admin, `/api/update-application?id=admin/${name}`, body);
const working = async (clientId, ...secrets) => {
  const client = await ctx.clients.find(clientId);
  return secrets.map((secret) => knowsSecret(client, secret));
};

test("every setting is read back as it was written, and writing that back changes nothing", async () => {
  await ctx.db.insert(groups).values({ orgId: acme.id, name: "staff" });
  const settings = {
    redirectUris: ["https://Shop.example/cb?a=%7B", "http://localhost:4000", "com.example.shop:/cb"],
    postLogoutRedirectUris: ["https://shop.example/bye"],
    backchannelLogoutUri: "https://shop.example/logout",
    grantTypes: ["client_credentials", "urn:ietf:params:oauth:grant-type:device_code"],
    expireInHours: 0.25,
    refreshExpireInHours: 48,
    tokenFormat: "JWT-Custom",
    tokenFields: ["DisplayName", "Owner", "Properties.team"],
    tokenAttributes: [{ name: "mail", category: "Existing Field", value: "Email", type: "String" }],
    askConsent: true,
    requiredGroups: ["acme/staff"],
  };
  await add({ name: "whole", ...settings });
  const data = await read("whole");
  expect(data).toMatchObject({ ...settings, restricted: true });
  expect((await update("whole", data)).data).toBe("Unaffected");
});

test("password and implicit grants are dropped, and Go's zero values mean the defaults", async () => {
  const zeros = { expireInHours: 0, refreshExpireInHours: 0, tokenFormat: "", cert: "cert-built-in" };
  await add({ name: "habit", grantTypes: ["authorization_code", "password", "token", "id_token"], ...zeros });
  expect(await read("habit")).toMatchObject({
    grantTypes: ["authorization_code"],
    expireInHours: 1,
    tokenFormat: "JWT",
  });
});

test.each([
  [{ redirectUris: ["/callback"] }, "not a whole address"],
  [{ redirectUris: ["javascript:alert(1)"] }, "not a whole address"],
  [{ redirectUris: ["https://*.example.com/cb"] }, "wildcard"],
  [{ redirectUris: ["https://a.example/cb#x"] }, "fragment"],
  [{ postLogoutRedirectUris: ["https://a.example@b.example/"] }, "username or password"],
  [{ backchannelLogoutUri: "ftp://a.example" }, "https://"],
  [{ grantTypes: ["magic"] }, "Use authorization_code"],
  [{ expireInHours: -1 }, "at least one second"],
  [{ tokenAttributes: [{ name: "sub", value: "x" }] }, "“sub”"],
  [{ tokenAttributes: [{ name: "ISADMIN", value: "x" }] }, "“ISADMIN”"],
  [{ tokenFields: ["Properties.owner"] }, "“owner”"],
  [{ cert: "missing" }, "no such signing key"],
  [{ requiredRoles: ["missing"] }, "no role"],
  [{ clientType: "public", grantTypes: ["client_credentials"] }, "cannot use client credentials"],
  [{ clientType: "public", clientSecret: "s3cret" }, "has no secret"],
])("%j is refused, and nothing is added", async (body, reason) => {
  expect((await add({ name: "refused", ...body })).msg).toContain(reason);
  expect(await read("refused")).toBeNull();
});

test("another organization's key or role cannot be chosen", async () => {
  const { id } = await create("foreign");
  const [key] = await ctx.db.insert(signingKeys).values({ orgId: other.id, name: "theirs" }).returning();
  const [role] = await ctx.db.insert(roles).values({ orgId: other.id, name: "theirs" }).returning();
  const set = (patch) => updateApplication(ctx, admin.actor, id, patch);
  await expect(set({ signingKeyId: key.id })).rejects.toMatchObject({ code: "application.unknown_key" });
  await expect(set({ roleIds: [role.id] })).rejects.toMatchObject({ code: "reference.unknown" });
});

test("the old secret works until the overlap is over, or is ended", async () => {
  const { id, clientId, clientSecret: first } = await create("overlap");
  const second = await replaceSecret(ctx, admin.actor, id, 1);
  advance(59 * 60_000);
  expect(await working(clientId, first, second)).toEqual([true, true]);
  advance(60_000);
  expect(await working(clientId, first, second)).toEqual([false, true]);

  await renewSession(ctx, ctx.db, { id: admin.actor.sessionId, userId: admin.id, methods: ["pwd"] });
  await update("overlap", { clientSecret: "third", secretOverlapHours: 24 });
  await update("overlap", await read("overlap"));
  expect(await working(clientId, first, second, "third")).toEqual([false, true, true]);
  await update("overlap", { secretOverlapHours: 0 });
  expect(await working(clientId, second, "third")).toEqual([false, true]);
});

test("a client made public loses its secrets for good", async () => {
  const { id, clientId, clientSecret } = await create("spa");
  const next = await replaceSecret(ctx, admin.actor, id, 1);
  await update("spa", { clientType: "public" });
  await expect(replaceSecret(ctx, admin.actor, id)).rejects.toMatchObject({ code: "application.public_secret" });
  await update("spa", { clientType: "confidential" });
  expect(await working(clientId, clientSecret, next)).toEqual([false, false]);
});

test("neither secret, sealed or plain, is in a view, a reply or an event", async () => {
  const { id, clientId, clientSecret } = await create("sealed", { redirectUris: ["https://a.example/cb"] });
  const next = await replaceSecret(ctx, admin.actor, id, 1);
  const [row] = await ctx.db.select().from(applications).where(eq(applications.id, id));
  const login = new URLSearchParams({
    clientId,
    type: "code",
    responseType: "code",
    redirectUri: "https://a.example/cb",
  });
  const outputs = [
    await getApplication(ctx, admin.actor, id),
    await listApplications(ctx, admin.actor, acme.id, listQuery.parse({})),
    await read("sealed"),
    (await call(admin, "/api/get-applications")).data,
    (await call(admin, `/api/get-app-login?${login}`)).data,
    await previewTokens(ctx, admin.actor, id, admin.actor.id, ["openid"]),
    await events(),
  ].map((output) => JSON.stringify(output));
  for (const output of outputs) {
    expect(output).toContain(clientId);
    for (const secret of [clientSecret, next, row.sealedSecret, row.sealedOldSecret])
      expect(output).not.toContain(secret);
  }
});

test("an empty list keeps an application closed, and the portal's own cannot be restricted", async () => {
  await createRole(ctx, admin.actor, { orgId: acme.id, name: "clerk" });
  await add({ name: "gated", requiredRoles: ["clerk"] });
  await update("gated", { requiredRoles: [] });
  expect(await read("gated")).toMatchObject({ restricted: true, requiredRoles: [] });
  await update("gated", { restricted: false, requiredRoles: ["clerk"] });
  expect(await read("gated")).toMatchObject({ restricted: true, requiredRoles: ["acme/clerk"] });
  await update("gated", { restricted: false });
  expect(await read("gated")).toMatchObject({ restricted: false, requiredRoles: [] });

  const owner = await addUser(builtIn, "root", { roles: ["owner"] });
  const reply = await call(owner, "/api/update-application?id=admin/app-built-in", { restricted: true });
  expect(reply.code).toBe("application.built_in");
});

test("the preview follows the claims and the gate, for the organization's own users and admins", async () => {
  const { id } = await create("previewed", { restricted: true });
  const claim = { name: "tenant", source: "template", value: "t-$user.owner", type: "string" };
  await saveClaim(ctx, admin.actor, id, claim);
  await expect(saveClaim(ctx, admin.actor, id, claim)).rejects.toMatchObject({ code: "application.claim_taken" });
  await saveClaim(ctx, admin.actor, id, { ...claim, type: "array" }, "tenant");
  const preview = (actor, user) => previewTokens(ctx, actor, id, user.actor.id, ["openid", "profile"]);
  expect(await preview(admin.actor, admin)).toMatchObject({
    access: { owner: "acme", name: "ada", tenant: ["t-acme"] },
    identity: { preferred_username: "ada" },
    obstacle: expect.stringContaining("not among"),
  });
  await removeClaim(ctx, admin.actor, id, "tenant");
  expect((await preview(admin.actor, admin)).access).not.toHaveProperty("tenant");

  const stranger = await addUser(other, "eve", { roles: ["admin"] });
  await expect(preview(admin.actor, stranger)).rejects.toMatchObject({ code: "user.not_found" });
  await expect(preview(stranger.actor, admin)).rejects.toMatchObject({ name: "Refusal" });
});
