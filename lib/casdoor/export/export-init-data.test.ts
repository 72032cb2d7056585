import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { keyPairs } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { addDemo } from "@/lib/demo/add-demo";
import { makeMaterial } from "@/lib/signing-keys/material";
import { openInstance, testInstance } from "@/test/instance";
import { login } from "@/test/portal";
import { importInitData } from "../import/import-init-data";
import { exportInitData } from "./export-init-data";

const source = await openInstance();
afterAll(source.close);

const exported = ({ ctx }, secrets, actor = system) => exportInitData(ctx, actor, { secrets }, text);

const owner = "mill";
const SECRETS = {
  client: "the-client-secret-of-the-mill",
  provider: "the-secret-at-github",
  smtp: "the-password-for-mail",
  header: "the-value-of-a-header",
  code: "THE-INVITATION-CODE",
  hash: "$2a$10$abcdefghijklmnopqrstuuf4yQswfQRuOxajohDXdzREFVDuc.Vdy",
};
const digest = { password: "63330778c3c54f84d9a6fdaa01e9edba", passwordSalt: "0123456789abcdef0123" };

// The demo has roles, permissions, models and rule sets. This adds the other kinds.
await addDemo(source.ctx);
const { entries } = await importInitData(
  source.ctx,
  system,
  JSON.stringify({
    organizations: [{ name: owner, displayName: 'The "Mill"\u00a0é', defaultApplication: "flour" }],
    providers: [
      { owner, name: "github", category: "OAuth", type: "GitHub", clientId: "id", clientSecret: SECRETS.provider },
      {
        ...{ owner, name: "mail", category: "Email", type: "Default", host: "localhost", port: 2525 },
        ...{ clientId: "mill", clientSecret: SECRETS.smtp, clientId2: "mill@example.com" },
      },
    ],
    applications: [
      { name: "flour", organization: owner, clientSecret: SECRETS.client, providers: [{ name: "github" }] },
    ],
    groups: [
      { owner, name: "staff" },
      { owner, name: "bakers", parentId: "staff" },
    ],
    users: [
      { owner, name: "zoe", password: SECRETS.hash, passwordType: "bcrypt", groups: ["mill/staff", "mill/bakers"] },
      { owner, name: "abe", ...digest, passwordType: "md5-salt", github: "42", isAdmin: true },
    ],
    third_party_links: [{ owner, userName: "zoe", providerName: "github", providerId: "7", beforeProof: true }],
    adapters: [{ owner, name: "rules", useSameDb: true }],
    invitations: [{ owner, name: "join", code: SECRETS.code, quota: 3, signupGroup: "mill/staff" }],
    webhooks: [
      {
        ...{ owner, organization: owner, name: "hook", url: "http://localhost/hook", events: ["signup"] },
        ...{ isEnabled: false, headers: [{ name: "X-Key", value: SECRETS.header }] },
      },
    ],
  }),
);

test("export, import into an empty instance and export again gives the same file", async () => {
  expect(entries.filter(({ outcome }) => outcome === "skipped")).toEqual([]);
  const first = await exported(source, true);
  const empty = Object.entries(JSON.parse(first)).filter(([, rows]) => Object.keys(rows).length === 0);
  expect(empty).toEqual([]);

  const target = await testInstance();
  // Test instances are all born with one key, as real ones are not.
  await target.ctx.db.update(keyPairs).set(await makeMaterial(target.ctx, "built-in", { type: "es256" }));
  await importInitData(target.ctx, system, first);
  expect(await exported(target, true)).toBe(first);
  // Two files also agree on what both imports dropped.
  const ofMill = (section) => JSON.parse(first)[section].filter((row) => [row.owner, row.name].includes(owner));
  expect(ofMill("organizations")).toMatchObject([{ defaultApplication: "flour" }]);
  expect(ofMill("providers")).toMatchObject([
    { name: "github" },
    { name: "mail", category: "Email", host: "localhost", port: 2525, clientSecret: SECRETS.smtp },
  ]);
  expect(ofMill("invitations")).toMatchObject([{ code: SECRETS.code, quota: 3, signupGroup: "mill/staff" }]);
  expect(ofMill("third_party_links")).toEqual([
    { owner, userName: "abe", providerName: "github", providerId: "42" },
    { owner, userName: "zoe", providerName: "github", providerId: "7", beforeProof: true },
  ]);
  const abe = { organization: owner, application: "flour", username: "abe", password: "correct-horse" };
  expect(await login(target, abe)).toMatchObject({ status: "ok" });
});

test("secrets are written only on request", async () => {
  const [open, masked] = [await exported(source, true), await exported(source, false)];
  for (const secret of [...Object.values(SECRETS), "PRIVATE KEY", "$argon2id$", "whsec_"]) {
    expect(open).toContain(secret);
    expect(masked).not.toContain(secret);
  }
});

test("a file without secrets imports into its own instance, and changes nothing", async () => {
  const before = await exported(source, true);
  const report = await importInitData(source.ctx, system, await exported(source, false));
  expect(report.entries.filter(({ outcome }) => outcome !== "warning")).toEqual([]);
  expect(await exported(source, true)).toBe(before);
});

test("rows are in the order of their names, and a sign-in leaves the file as it was", async () => {
  const before = await exported(source, false);
  const names = JSON.parse(before).users.flatMap((user) => (user.owner === owner ? user.name : []));
  expect(names).toEqual(["abe", "zoe"]);
  const zoe = { organization: owner, application: "flour", username: "zoe", password: "correct-horse" };
  expect(await login(source, zoe)).toMatchObject({ status: "ok" });
  expect(await exported(source, false)).toBe(before);
});

test("an organization's admin may not export", async () => {
  const admin = { ...system, grants: [{ role: "admin", orgId: source.builtIn.id }] };
  await expect(exported(source, false, admin)).rejects.toMatchObject({ status: 403 });
});

test("a mail server's empty password neither makes a server that cannot send, nor erases the one set", async () => {
  const before = await exported(source, true);
  const mail = { name: "mail", category: "Email", type: "Default", host: "localhost", port: 2525 };
  const unset = { ...mail, clientId: "mill", clientSecret: "", clientId2: "mill@example.com" };
  const file = { providers: [owner, "built-in"].map((owner) => ({ ...unset, owner })) };
  const report = await importInitData(source.ctx, system, JSON.stringify(file));
  expect(report.entries).toMatchObject([{ id: "built-in/mail", outcome: "skipped" }]);
  expect(await exported(source, true)).toBe(before);
});
