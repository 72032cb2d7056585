import * as client from "openid-client";
import { afterAll, describe, expect, test } from "vitest";
import { createApplication } from "@/lib/applications/write-applications";
import { createGroup } from "@/lib/groups/write-groups";
import { createInvitation } from "@/lib/invitations/write-invitations";
import { createPermission } from "@/lib/permissions/write-permissions";
import { isRefusal } from "@/lib/refusal";
import { createRole } from "@/lib/roles/write-roles";
import { createRuleSet } from "@/lib/rule-sets/write-rule-sets";
import { createUser } from "@/lib/users/write-users";
import { drafts, ownerOf } from "../casdoor-objects";
import { openOidc } from "../oidc";

// The sweep shows that each route turns away another organization's admin and application. This adds its tokens, and
// the calls that start at home, where the caller has every right, and reach across.

const oidc = await openOidc();
afterAll(oidc.close);
const { ctx, call } = oidc;

/** An organization with one object of every kind, each named `<organization>-<kind>`. */
async function furnished(name: string) {
  const org = await oidc.addOrg(name);
  const admin = await oidc.addUser(org, `${name}-admin`, { roles: ["admin"] });
  const app = await oidc.addClient(
    { apiAccess: "manage", grantTypes: ["authorization_code", "client_credentials"] },
    org,
  );
  await call(admin, "/api/add-model", { owner: name, name: "base", ...drafts.model });
  for (const [kind, draft] of Object.entries(drafts)) {
    const reply = await call(admin, `/api/add-${kind}`, { owner: name, name: `${name}-${kind}`, ...draft });
    expect(reply.data, reply.msg).toBe("Affected");
  }
  const mailServer = { category: "Email", host: "mail.test", port: 587, clientId2: "hello@example.com" };
  await call(admin, "/api/add-provider", { owner: name, name: `${name}-mail`, ...mailServer });
  const userToken = await oidc.signIn(app, admin);
  return { ...org, admin, app, userToken, appToken: await client.clientCredentialsGrant(app.config) };
}

const [home, target] = [await furnished("home"), await furnished("target")];
const bearer = ({ access_token }) => ({ headers: { authorization: `Bearer ${access_token}` } });
const managers = { admin: home.admin, application: home.app, "application's token": bearer(home.appToken) };
const intruders = { ...managers, "admin's token": bearer(home.userToken) };

const [token] = (await call(target.admin, "/api/get-tokens")).data;
const objects = [
  ...Object.keys(drafts).map((kind) => [kind, ownerOf(kind, "target"), `target-${kind}`]),
  ["provider", "target", "target-mail"],
  ["organization", "admin", "target"],
  ["session", "target", "target-admin"],
  ["token", "admin", token.name],
];

let made = 0;

describe.each(objects)("another organization's %s", (kind, owner, name) => {
  const byId = `id=${owner}/${name}&sessionPkId=${owner}/${name}/app`;
  async function read() {
    const { expiresIn, ...stored } = (await call(target.admin, `/api/get-${kind}?${byId}`)).data;
    return stored;
  }

  test.each(Object.entries(intruders))("is neither read nor changed by an %s", async (_, who) => {
    const before = await read();
    expect(before.name).toBe(name);

    const denied = { http: 403, code: "access.denied" };
    expect(await call(who, `/api/get-${kind}?${byId}`)).toMatchObject(denied);
    for (const query of ["", "owner=admin", "owner=home", "owner=target", "owner=home&organization=target"]) {
      expect(JSON.stringify((await call(who, `/api/get-${kind}s?${query}`)).data)).not.toContain("target");
    }

    // The address names one of the caller's own, and the body the target.
    const own = `id=${ownerOf(kind, "home")}/home-${kind}`;
    expect(await call(who, `/api/delete-${kind}?${own}`, { owner, name })).toMatchObject(denied);
    if (kind !== "session" && kind !== "token") {
      expect(await call(who, `/api/update-${kind}?${byId}`, { owner: "home", displayName: "Mine" })).toMatchObject(
        denied,
      );
    }
    if (kind in drafts) {
      const across = { owner, organization: "target" };
      expect((await call(who, `/api/update-${kind}?${own}`, across)).status).toBe("error");
      expect(await call(who, `/api/add-${kind}`, { ...drafts[kind], ...across, name: "planted" })).toMatchObject(
        denied,
      );
    }
    expect(await read()).toEqual(before);
  });
});

describe("references by name", () => {
  const list = (kind) => (org) => [`${org}/${org}-${kind}`];
  const one = (kind) => (org) => `${org}/${org}-${kind}`;

  test.each([
    ["user", "groups", list("group")],
    ["group", "parentId", one("group")],
    ["role", "users", list("user")],
    ["role", "groups", list("group")],
    ["role", "roles", list("role")],
    ["permission", "users", list("user")],
    ["permission", "users", (org) => [`${org}/*`]],
    ["permission", "groups", list("group")],
    ["permission", "roles", list("role")],
    ["permission", "model", one("model")],
    ["enforcer", "model", one("model")],
    ["enforcer", "adapter", one("adapter")],
    ["invitation", "signupGroup", one("group")],
    ["invitation", "roles", list("role")],
    ["invitation", "application", (org) => `${org}-application`],
    ["application", "cert", (org) => `${org}-cert`],
    ["application", "providers", (org) => [{ owner: org, name: `${org}-provider` }]],
    ["application", "requiredGroups", list("group")],
    ["application", "requiredRoles", list("role")],
  ])("%s.%s stays within the organization", async (kind, field, valueIn) => {
    const add = (who, org) =>
      call(who, `/api/add-${kind}`, { ...drafts[kind], owner: "home", name: `new-${++made}`, [field]: valueIn(org) });
    for (const who of Object.values(managers)) {
      expect((await add(who, "target")).status).toBe("error");
      const update = `/api/update-${kind}?id=${ownerOf(kind, "home")}/home-${kind}`;
      expect((await call(who, update, { [field]: valueIn("target") })).status).toBe("error");
    }
    expect(await add(home.app, "home")).toMatchObject({ msg: "", data: "Affected" });
  });

  test.each(["permission", "model", "enforcer"])("a decision cannot use another organization's %s", async (kind) => {
    const enforce = (who) => call(who, `/api/enforce?${kind}Id=target/target-${kind}`, ["ana", "report", "read"]);
    for (const who of Object.values(intruders)) expect((await enforce(who)).code).toBe("access.denied");
    expect((await enforce(target.app)).status).toBe("ok");
  });
});

// The console's forms send ids, which name no organization.
describe("references by id", async () => {
  const idIn = async (table, org) =>
    (
      await ctx.pool.query(`select id from ${table} where org_id = $1 and name like $2 order by name desc`, [
        org.id,
        `${org.name}-%`,
      ])
    ).rows[0].id;
  const grant = { resources: ["report"], actions: ["read"] };
  const modelId = await idIn("models", home);
  await call(home.admin, "/api/add-adapter", { owner: "home", name: "home-unused" });

  test.each([
    ["a user's groups", createUser, "groups", (id) => ({ groupIds: [id] })],
    ["a group's parent", createGroup, "groups", (id) => ({ parentId: id })],
    ["a role's users", createRole, "users", (id) => ({ userIds: [id] })],
    ["a role's groups", createRole, "groups", (id) => ({ groupIds: [id] })],
    ["a role's roles", createRole, "roles", (id) => ({ includedRoleIds: [id] })],
    ["a permission's users", createPermission, "users", (id) => ({ ...grant, userIds: [id] })],
    ["a permission's groups", createPermission, "groups", (id) => ({ ...grant, groupIds: [id] })],
    ["a permission's roles", createPermission, "roles", (id) => ({ ...grant, roleIds: [id] })],
    ["a permission's model", createPermission, "models", (id) => ({ ...grant, modelId: id })],
    ["a rule set's model", createRuleSet, "models", (id) => ({ modelId: id })],
    ["a rule set's adapter", createRuleSet, "adapters", (id) => ({ modelId, adapterId: id })],
    ["an invitation's groups", createInvitation, "groups", (id) => ({ groupIds: [id] })],
    ["an invitation's roles", createInvitation, "roles", (id) => ({ roleIds: [id] })],
    ["an invitation's application", createInvitation, "applications", (id) => ({ applicationId: id })],
    ["an application's key", createApplication, "signing_keys", (id) => ({ signingKeyId: id })],
    ["an application's groups", createApplication, "groups", (id) => ({ groupIds: [id] })],
    ["an application's roles", createApplication, "roles", (id) => ({ roleIds: [id] })],
    [
      "an application's providers",
      createApplication,
      "providers",
      (id) => ({ providers: [{ providerId: id, requiredGroups: [] }] }),
    ],
  ])("%s cannot be another organization's", async (_, create, table, fields) => {
    const referTo = async (org) =>
      create(ctx, home.admin.actor, { orgId: home.id, name: `new-${++made}`, ...fields(await idIn(table, org)) });
    await expect(referTo(target)).rejects.toSatisfy((error) => isRefusal(error));
    await expect(referTo(home)).resolves.toBeDefined();
  });
});
