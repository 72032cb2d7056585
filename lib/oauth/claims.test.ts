import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { addGroupMembers } from "@/lib/groups/members";
import { createGroup } from "@/lib/groups/write-groups";
import { createPermission } from "@/lib/permissions/write-permissions";
import { createRole } from "@/lib/roles/write-roles";
import { openInstance } from "@/test/instance";
import { accessClaims, identityClaims } from "./claims";

const instance = await openInstance();
afterAll(instance.close);
const { ctx } = instance;
const org = await instance.addOrg("acme");
const app = await instance.addApp(org, "shop");
const ann = await instance.addUser(org, "ann", {
  displayName: "Ann $user.id",
  phone: "+15550100",
  password: "a password of some length",
  properties: { team: "blue", isAdmin: "true", oauth_GitHub_accessToken: "gho_secret" },
});
const held = { orgId: org.id, userIds: [ann.id] };
await createRole(ctx, system, { ...held, name: "editor", description: "Edits things" });
await createRole(ctx, system, { ...held, name: "viewer" });
const sales = await createGroup(ctx, system, { orgId: org.id, name: "sales" });
await addGroupMembers(ctx, system, sales.id, [ann.id]);
await createPermission(ctx, system, { ...held, name: "read-docs", resources: ["docs"], actions: ["read"] });

const registered = { sub: ann.id, aud: ["shop-id"], azp: "shop-id", scope: "read", tokenType: "access-token" };
const claimsWith = (settings, scopes = ["read"]) => accessClaims(ctx, { ...app, ...settings }, ann, scopes);
const claim = (name, source, value, type = "string") => ({ name, source, value, type });

test("the default format reads as a user of a typed SDK, with names only and no secret", async () => {
  expect(await claimsWith({})).toEqual({
    ...registered,
    owner: "acme",
    name: "ann",
    id: ann.id,
    type: "normal-user",
    createdTime: expect.stringMatching(/^\d{4}-.*Z$/),
    updatedTime: expect.stringMatching(/^\d{4}-.*Z$/),
    displayName: "Ann $user.id",
    avatar: "",
    email: "ann@example.com",
    emailVerified: false,
    email_verified: false,
    phone: "+15550100",
    isAdmin: false,
    isForbidden: false,
    properties: { team: "blue", isAdmin: "true" },
    groups: ["acme/sales"],
    roles: [{ name: "editor" }, { name: "viewer" }],
    permissions: [{ name: "read-docs" }],
  });
});

test("isAdmin is true for an admin, and for no lesser console role", async () => {
  const isAdmin = async (role) =>
    (await accessClaims(ctx, app, await instance.addUser(org, role, { roles: [role] }), [])).isAdmin;
  expect([await isAdmin("admin"), await isAdmin("auditor")]).toEqual([true, false]);
});

test("JWT-Empty and JWT-Standard hold their few fields", async () => {
  const both = { ...registered, owner: "acme", id: ann.id, email: "ann@example.com", email_verified: false };
  const empty = { name: "ann", displayName: "Ann $user.id", avatar: "", phone: "+15550100" };
  expect(await claimsWith({ tokenFormat: "JWT-Empty" })).toEqual({ ...both, ...empty });
  const standard = { preferred_username: "ann", name: "Ann $user.id", picture: "" };
  expect(await claimsWith({ tokenFormat: "JWT-Standard" })).toEqual({ ...both, ...standard });
  expect(await claimsWith({ tokenFormat: "JWT-Standard" }, ["phone"])).toMatchObject({ phone_number: "+15550100" });
});

test("JWT-Custom holds the chosen fields and claims, and nothing that is secret", async () => {
  const secrets = ["Password", "PasswordHash", "Properties.oauth_GitHub_accessToken", "constructor"];
  const tokenFields = ["Owner", "Roles", "permissionNames", "Properties.team", ...secrets];
  const customClaims = [
    claim("teams", "field", "Groups", "array"),
    claim("firstRole", "field", "Roles"),
    claim("label", "field", "DisplayName"),
    claim("authorities", "template", "$user.owner:ROLE_$user.roles", "array"),
    claim("tier", "template", "gold"),
    ...secrets.map((field, n) => claim(`leak${n}`, "field", field)),
  ];
  expect(await claimsWith({ tokenFormat: "JWT-Custom", tokenFields, customClaims })).toEqual({
    ...registered,
    owner: "acme",
    roles: [{ name: "editor" }, { name: "viewer" }],
    permissionNames: ["read-docs"],
    team: "blue",
    teams: ["acme/sales"],
    firstRole: "editor",
    label: "Ann $user.id",
    authorities: ["acme:ROLE_editor", "acme:ROLE_viewer"],
    tier: "gold",
  });
});

test("neither a custom claim nor a property sets a reserved claim, in any spelling", async () => {
  const names = ["sub", "exp", "iss", "gid", "owner", "id", "isAdmin", "ISADMIN", "iſAdmin", "__proto__"];
  const customClaims = names.map((name) => claim(name, "template", "forged"));
  const settings = { tokenFormat: "JWT-Custom", tokenFields: ["Properties.isAdmin"], customClaims };
  expect(await claimsWith(settings)).toEqual(registered);
  expect(await identityClaims(ctx, { ...app, ...settings }, ann, ["openid"])).toEqual({ sub: ann.id });
});

test("in a fixed format, a custom claim is added but replaces nothing", async () => {
  const customClaims = [claim("tier", "template", "gold"), claim("Roles", "field", "Roles", "array")];
  expect(await claimsWith({ customClaims })).toEqual({ ...(await claimsWith({})), tier: "gold" });
});

test("an ID token holds the claims of its scopes, and no others", async () => {
  const of = (...scopes) => identityClaims(ctx, app, ann, scopes);
  expect(await of("openid", "email")).toEqual({ sub: ann.id, email: "ann@example.com", email_verified: false });
  expect(await of("roles", "groups")).toEqual({ sub: ann.id, roles: ["editor", "viewer"], groups: ["acme/sales"] });
  expect(await of("profile")).toMatchObject({ preferred_username: "ann", permissions: ["read-docs"] });
  expect(await of("profile")).not.toHaveProperty("email");
});

test("there are no claims for another organization's user", async () => {
  const stranger = await instance.addUser(instance.builtIn, "stranger");
  await expect(accessClaims(ctx, app, stranger, [])).rejects.toMatchObject({ code: "portal.wrong_organization" });
});
