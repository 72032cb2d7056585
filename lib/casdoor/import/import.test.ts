import { createHash, generateKeyPairSync } from "node:crypto";
import { eq } from "drizzle-orm";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { applications, identities, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { passesGate } from "@/lib/sign-in/gate";
import { deleteUser, updateUser } from "@/lib/users/write-users";
import { openInstance } from "@/test/instance";
import { PATHS } from "@/test/policy";
import { login, PASSWORD, withOwner } from "@/test/portal";
import { importInitData } from "./import-init-data";
import { publishedKeyDigests } from "./published-key";
import { changedAnything, reportLines } from "./report";

const instance = await openInstance(withOwner);
const { ctx } = instance;
afterAll(instance.close);
const owner = await instance.addUser(instance.builtIn, "root", { roles: ["owner"] });

const run = (file, options?) => importInitData(ctx, system, JSON.stringify(file), options);
const said = (report) => reportLines(report).join("\n");
const get = async (noun, id) => (await instance.call(owner, `/api/get-${noun}?id=${id}`)).data;
const userNamed = async (name) => (await ctx.db.select().from(users).where(eq(users.name, name)))[0];

/** A file for one organization, which owns every row that does not say otherwise. */
function fileOf(org, sections) {
  const owned = Object.entries(sections).map(([name, rows]) => [
    name,
    Array.isArray(rows) ? rows.map((row) => ({ owner: org, organization: org, ...row })) : rows,
  ]);
  return { ...Object.fromEntries(owned), organizations: [{ name: org }] };
}

function keyPair() {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const digest = createHash("sha256")
    .update(publicKey.export({ type: "spki", format: "der" }))
    .digest("hex");
  return {
    privateKey: privateKey.export({ type: "pkcs8", format: "pem" }),
    digest,
    x: publicKey.export({ format: "jwk" }).x,
  };
}

test("a dry run reports what the real one does, and a repeat changes nothing", async () => {
  const file = fileOf("mill", {
    roles: [
      { name: "all", roles: ["mill/day"] },
      { name: "day", users: ["mill/ana", "ben"], groups: ["mill/floor"] },
    ],
    users: [{ name: "ana", id: "legacy 7", password: "abc", groups: ["mill/floor"], isAdmin: true }, { name: "ben" }],
    groups: [
      { name: "floor", parentId: "plant" },
      { name: "plant", parentId: "mill" },
    ],
    permissions: [
      { name: "read", roles: ["mill/all"], model: "gone", resources: "flour, *", actions: ["read"], effect: "allow" },
    ],
    models: [{ name: "paths", modelText: PATHS }],
    enforcers: [{ name: "doors", model: "paths" }],
    enforcerPolicies: { "mill/doors": [["ana", "/a, b", "open"]] },
    applications: [
      { name: "mill-web", owner: "x", clientId: "mill-id", clientSecret: "mill-secret", cert: "cert-built-in" },
    ],
    invitations: [{ name: "join", code: "JOIN-THE-MILL", quota: 2, application: "All", state: "Active" }],
    webhooks: [
      {
        name: "hook",
        owner: "admin",
        url: "https://hooks.example.com/",
        events: ["signup", "buy-product"],
        isEnabled: false,
      },
    ],
    tokens: [{}, {}],
    syncer: [],
    certs: null,
  });
  const before = await instance.events();
  const dry = await run(file, { dryRun: true });
  expect(await instance.events()).toEqual(before);
  expect(await get("organization", "admin/mill")).toBeNull();

  const progress = [];
  const report = await run(file, { progress: (step) => progress.push(step) });
  expect(report).toEqual({ ...dry, dryRun: false });
  expect(progress.at(-1)).toEqual({ section: "webhooks", done: 13, total: 13 });
  expect(report.entries.filter(({ outcome }) => outcome === "skipped")).toMatchObject([{ section: "tokens" }]);
  expect(report.admins).toEqual([{ id: "mill/ana", role: "admin" }]);
  for (const words of [
    'Write "mill/ben"',
    "too short",
    "no model mill/gone",
    "not a wildcard",
    "dropped: buy-product",
    "syncer: There is no such",
    "g rules",
    "code grant only",
  ]) {
    expect(said(report)).toContain(words);
  }
  expect(said(report)).not.toMatch(/abc|mill-secret|JOIN-THE/);
  expect(await get("user", "mill/ana")).toMatchObject({ id: "legacy 7", isAdmin: true, groups: ["mill/floor"] });
  expect(await get("group", "mill/floor")).toMatchObject({ parentId: "plant" });
  expect(await get("webhook", "mill/hook")).toMatchObject({ payloadFormat: "record", events: ["signup"] });
  const app = { headers: { authorization: `Basic ${btoa("mill-id:mill-secret")}` } };
  const ask = async (query, request) => (await instance.call(app, `/api/enforce?${query}`, request)).data;
  expect(await ask("owner=mill", ["mill/ana", "flour", "read"])).toEqual([true]);
  expect(await ask("owner=mill", ["mill/ben", "flour", "read"])).toEqual([false]);
  expect(await ask("enforcerId=mill/doors", ["ana", "/a, b", "open"])).toEqual([true]);
  expect(await login(instance, { application: "mill-web", username: "ana", password: "abc" })).toMatchObject({
    status: "ok",
  });

  const events = await instance.events();
  expect(changedAnything(await run(file))).toBe(false);
  expect(await instance.events()).toEqual(events);
});

test("a later file changes what differs, removes nothing, and a node that holds the policy sees it", async () => {
  const grant = { name: "read", groups: ["farm/hands"], resources: ["hay"], actions: ["read"] };
  await run(
    fileOf("farm", {
      users: [{ name: "cy" }, { name: "di" }],
      groups: [{ name: "hands" }],
      permissions: [grant],
      roles: [{ name: "crew", users: ["farm/cy"] }],
    }),
  );
  const node = await instance.addNode();
  const may = async () => (await node.call(owner, "/api/enforce?owner=farm", ["farm/di", "hay", "read"])).data;
  expect(await may()).toEqual([false]);
  const report = await run(fileOf("farm", { users: [{ name: "di", displayName: "Di", groups: ["farm/hands"] }] }));
  expect(said(report)).toContain("users farm/di: The file differs in displayName, groups.");
  expect(await may()).toEqual([true]);
  await run(fileOf("farm", { roles: [{ name: "crew", users: ["farm/di"] }] }));
  expect((await get("role", "farm/crew")).users).toEqual(["farm/cy", "farm/di"]);
});

test("a deny that cannot be imported stops the import, and nothing stays", async () => {
  const file = fileOf("vault", {
    users: [{ name: "eve" }],
    models: [{ name: "broken", modelText: "nonsense" }],
    permissions: [{ name: "no", model: "broken", effect: "Deny", resources: ["gold"], actions: ["take"] }],
  });
  await expect(run(file)).rejects.toThrow(/Nothing was imported. permissions vault\/no: Its model .* widen access/);
  expect([await get("organization", "admin/vault"), await userNamed("eve")]).toEqual([null, undefined]);
});

test("at start, a row is applied once: later edits and deletions stand, and new rows come in", async () => {
  const people = [{ name: "fay", password: "from-the-file" }, { name: "gus" }];
  const start = (rows) =>
    run(fileOf("dock", { users: rows, applications: [{ name: "dock-web" }], roles: [{ name: "crew" }] }), {
      atStart: true,
    });
  await start(people);
  await updateUser(ctx, system, (await userNamed("fay")).id, { password: PASSWORD });
  await deleteUser(ctx, system, (await userNamed("gus")).id);
  await instance.call(owner, "/api/delete-role", { owner: "dock", name: "crew" });
  const { entries } = await start([...people, { name: "hal" }]);
  expect(entries).toMatchObject([{ id: "dock/hal", outcome: "created" }]);
  expect([await userNamed("gus"), await get("role", "dock/crew")]).toEqual([undefined, null]);
  expect(await login(instance, { application: "dock-web", username: "fay" })).toMatchObject({ status: "ok" });
});

test("users are repaired or skipped, each with a reason", async () => {
  const report = await run(
    fileOf("barn", {
      users: [
        { name: "ida", id: "same", email: "Twin@example.com", createdTime: "2024-02-01 09:00:00", isGlobalAdmin: true },
        {
          name: "jo",
          id: "same",
          email: "twin@example.com",
          password: "***",
          createdTime: "2024-02-01T11:00:00+02:00",
        },
        { name: "kit", totpSecret: "SEED", avatar: "javascript:1", password: "zz", passwordType: "bcrypt" },
        { name: "IDA" },
        { name: "lost", owner: "nowhere" },
        { name: "", isAdmin: true },
        { name: "boss", owner: "built-in", isAdmin: true },
        { name: "plain", owner: "built-in" },
        { name: "admin", owner: "built-in", password: "123", isForbidden: true },
      ],
    }),
  );
  const createdAt = new Date("2024-02-01T09:00:00Z");
  expect(await userNamed("ida")).toMatchObject({
    id: "same",
    email: null,
    createdAt,
    properties: { sharedEmail: "twin@example.com" },
  });
  expect(await userNamed("jo")).toMatchObject({
    id: expect.stringMatching(/-/),
    email: null,
    passwordHash: null,
    createdAt,
  });
  expect(await userNamed("kit")).toMatchObject({ disabled: true, avatar: "", passwordHash: null });
  expect(report.entries.filter(({ outcome }) => outcome === "skipped").map(({ id }) => id)).toEqual([
    "row 6",
    "barn/IDA",
    "nowhere/lost",
  ]);
  expect(report.admins.map(({ id, role }) => `${id} ${role}`).sort()).toEqual([
    "built-in/admin owner",
    "built-in/boss owner",
  ]);
  expect(said(report)).toContain("built-in/plain: A plain user");
  expect(await login(instance, { username: "admin" })).toMatchObject({ status: "ok" });
});

test("keys and provider links are kept, but not the published key or a placeholder", async () => {
  const [own, known] = [keyPair(), keyPair()];
  // The real key is not ours to commit, so one of the test's own stands in for it.
  const standIn = vi.spyOn(publishedKeyDigests, "has").mockImplementation((digest) => digest === known.digest);
  onTestFinished(() => standIn.mockRestore());
  const shared = { owner: "admin", category: "OAuth", clientId: "id" };
  const file = fileOf("port", {
    certs: [
      { owner: "admin", name: "cert-own", privateKey: own.privateKey },
      { owner: "admin", name: "cert-built-in", privateKey: known.privateKey, cryptoAlgorithm: "ES256" },
    ],
    providers: [
      { ...shared, name: "hub", type: "GitHub", clientSecret: "s" },
      { ...shared, name: "goo", type: "Google", clientSecret: "REPLACE_ME" },
    ],
    applications: [
      { name: "port-a", cert: "cert-own", providers: [{ name: "hub", canSignIn: true }, { name: "goo" }] },
      {
        name: "port-b",
        cert: "",
        clientId: "b",
        clientSecret: "REPLACE_ME",
        redirectUris: "https://b.example.com/cb,.*",
      },
    ],
    users: [{ name: "max", github: "583231" }],
  });
  const report = await run(file);
  const { keys } = await ctx.keyring.jwks();
  expect(keys.find(({ kid }) => kid === "cert-own").x).toBe(own.x);
  expect(keys.map(({ x }) => x)).not.toContain(known.x);
  expect(said(report)).toMatch(/cert-own: .*Rotate it[^]*cert-built-in: This key is published/);
  expect(await get("application", "admin/port-b")).toMatchObject({
    cert: "cert-built-in",
    clientSecret: "",
    redirectUris: ["https://b.example.com/cb"],
  });
  expect(await get("provider", "port/goo")).toMatchObject({ enabled: false, clientSecret: "" });
  expect(await ctx.db.select().from(identities)).toMatchObject([
    { userId: (await userNamed("max")).id, upstreamId: "583231" },
  ]);
  expect(changedAnything(await run(file))).toBe(false);
});

test("Application permissions gate sign-in as they did in Casdoor", async () => {
  const gate = { resourceType: "Application", actions: ["Read"] };
  await run(
    fileOf("club", {
      users: [{ name: "member" }, { name: "guest" }, { name: "chair", isAdmin: true }],
      roles: [{ name: "members", users: ["club/member"] }],
      applications: [{ name: "lounge" }, { name: "bar" }, { name: "lobby" }],
      permissions: [
        { ...gate, name: "in", roles: ["club/members"], resources: ["lounge"] },
        { ...gate, name: "out", users: ["club/member"], resources: ["bar"], effect: "Deny" },
        { ...gate, name: "off", users: ["club/member"], resources: ["*"], isEnabled: false },
        { ...gate, name: "other", users: ["club/member"], resources: ["lobby"], resourceType: "Custom" },
      ],
    }),
  );
  async function admitted(name) {
    const [application] = await ctx.db.select().from(applications).where(eq(applications.name, name));
    return Promise.all(
      ["member", "guest", "chair"].map(async (who) => passesGate(ctx, application, await userNamed(who))),
    );
  }
  expect(await admitted("lounge")).toEqual([true, false, true]);
  expect(await admitted("bar")).toEqual([false, true, true]);
  expect(await admitted("lobby")).toEqual([true, true, true]);
});

test("no password is stored in front of a remote IAM", async () => {
  const remote = { ...ctx, config: { ...ctx.config, iam: { url: "https://iam.example.com" } } };
  await importInitData(remote, system, JSON.stringify(fileOf("far", { users: [{ name: "ned", password: PASSWORD }] })));
  expect(await userNamed("ned")).toMatchObject({ passwordHash: null });
});

test("only an owner may import", async () => {
  const admin = await instance.addUser(instance.builtIn, "deputy", { roles: ["admin"] });
  await expect(importInitData(ctx, admin.actor, "{}")).rejects.toMatchObject({ code: "access.denied" });
});
