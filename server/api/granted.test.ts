import { expect, test } from "vitest";
import { modelText, PATHS, policyWorld } from "@/test/policy";

async function all(w, query = "?userId=acme/ana", who = w.app) {
  const list = async (kind) => (await w.call(who, `/api/get-all-${kind}${query}`)).data;
  return { objects: await list("objects"), actions: await list("actions"), roles: await list("roles") };
}

test("only what a decision would allow is listed, once and in order", async () => {
  const w = await policyWorld();
  const userIds = [(await w.user("ana")).id];
  const staff = await w.role("staff", { userIds });
  const everyone = await w.role("everyone", { includedRoleIds: [staff.id] });
  const off = await w.role("off", { userIds, enabled: false });
  const eu = await w.role("eu", { userIds, scopes: ["eu"] });
  const grant = (name, fields) => w.permission(name, { resources: [name], ...fields });
  const paths = (await w.model("paths", PATHS)).id;
  const abac = (await w.model("abac", modelText({ m: "r.obj.Owner == r.sub" }))).id;

  await grant("wiki", { roleIds: [everyone.id], actions: ["write", "read", "purge"] });
  await grant("again", { userIds, resources: ["wiki", "secret/plan"] });
  await grant("no-purge", { userIds, resources: ["wiki"], actions: ["purge"], effect: "deny" });
  await grant("no-secrets", { userIds, resources: ["secret/*"], effect: "deny", modelId: paths });
  await grant("files", { userIds, resources: ["files/*"], modelId: paths });
  await grant("owned", { userIds, modelId: abac });
  await grant("through-off", { roleIds: [off.id] });
  await grant("disabled", { userIds, enabled: false });
  await grant("in-eu", { roleIds: [eu.id], scopes: ["eu"] });
  await grant("in-us", { roleIds: [eu.id], scopes: ["us"] });
  await grant("unscoped", { roleIds: [eu.id] });
  await grant("brief", { userIds, expiresAt: new Date(Date.now() + 60_000) });

  expect(await all(w)).toEqual({
    objects: ["brief", "files/*", "in-eu", "wiki"],
    actions: ["read", "write"],
    roles: ["eu", "everyone", "staff"],
  });
  w.advance(61_000);
  expect((await all(w)).objects).toEqual(["files/*", "in-eu", "wiki"]);
});

test("who may ask about whom", async () => {
  const w = await policyWorld();
  const ana = await w.addUser(w.org, "ana");
  const gone = await w.user("gone", { disabled: true });
  await w.permission("reading", { roleIds: [(await w.role("staff", { userIds: [ana.id, gone.id] })).id] });
  const own = { objects: ["report"], actions: ["read"], roles: ["staff"] };
  for (const query of ["", "?userId=", "?userId=acme/ana"]) expect(await all(w, query, ana)).toEqual(own);
  expect(await all(w, "?userId=acme/gone")).toEqual({ objects: [], actions: [], roles: [] });

  const stranger = await w.addApp(await w.addOrg("other"), "stranger");
  const cases = [
    [undefined, "acme/ana", "auth.required"],
    [ana, "acme/gone", "access.denied"],
    [ana, "acme/nobody", "access.denied"],
    [stranger, "acme/ana", "access.denied"],
    [stranger, "nowhere/ana", "access.denied"],
    [w.app, "acme/staff", "user.not_found"],
    [w.app, "ana", "input.invalid"],
    [w.app, "", "input.invalid"],
  ];
  for (const [who, id, code] of cases)
    expect((await w.call(who, `/api/get-all-roles?userId=${id}`)).code, id).toBe(code);
});
