import fc from "fast-check";
import { expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { isRefusal } from "@/lib/refusal";
import { testInstance } from "@/test/instance";
import { PATHS } from "@/test/policy";
import { importInitData } from "./import-init-data";
import { readSections } from "./read-file";
import { reportLines } from "./report";

const SECRET = "never-to-be-shown";
const owner = "mill";
const createdTime = "2024-01-01T00:00:00Z";

const sound = {
  organizations: [{ owner: "admin", name: owner, passwordType: "plain", passwordOptions: ["AtLeast8"], createdTime }],
  certs: [{ owner, name: "key", cryptoAlgorithm: "ES256", privateKey: SECRET, certificate: "" }],
  providers: [{ owner, name: "hub", category: "OAuth", type: "GitHub", clientId: "hub", clientSecret: SECRET }],
  groups: [{ owner, name: "floor", parentId: owner, displayName: "Floor", isEnabled: true }],
  users: [
    { owner, name: "ana", id: "7", email: "a@example.com", password: SECRET, groups: ["mill/floor"], createdTime },
    { owner, name: "ben", github: "1", properties: { a: "b" }, totpSecret: "", recoveryCodes: [], isAdmin: true },
  ],
  third_party_links: [{ owner, userName: "ana", providerName: "hub", providerId: "2" }],
  models: [{ owner, name: "paths", modelText: PATHS }],
  roles: [{ owner, name: "day", users: ["mill/ana"], groups: ["mill/floor"], roles: [], domains: [] }],
  applications: [
    {
      organization: owner,
      name: "web",
      clientId: "web",
      clientSecret: SECRET,
      redirectUris: ["https://mill.example/cb"],
      providers: [{ name: "hub", canSignIn: true }],
      signinMethods: [{ name: "Password", rule: "All" }],
      expireInHours: 1,
    },
  ],
  permissions: [{ owner, name: "read", roles: ["mill/day"], resources: ["a"], actions: ["read"], effect: "Allow" }],
  adapters: [{ owner, name: "table" }],
  enforcers: [{ owner, name: "doors", model: "mill/paths", adapter: "mill/table" }],
  enforcerPolicies: { "mill/doors": [["ana", "/a", "open"]] },
  invitations: [{ owner, name: "join", code: "JOIN-THE-MILL", quota: 2, usedCount: 0, application: "All" }],
  webhooks: [
    { organization: owner, name: "hook", url: "https://mill.example/", events: ["signup"], headers: [{ name: "a" }] },
  ],
};

const pathsOf = (value, path = []) =>
  typeof value === "object"
    ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...pathsOf(inner, [...path, key])])
    : [];

const TEXTS = ["", "\0", "\ud800", "a\r\nb\u001b[2J", "__proto__", "a/b/c", "x".repeat(9000), "9999-99-99"];
const wrong = fc.constantFrom(...TEXTS, null, true, -1, 0.5, 1e300, [], [null], [[]], [7], {}, [{}], { toString: 1 });

const damagedFile = fc
  .array(fc.tuple(fc.constantFrom(...pathsOf(sound)), wrong), { minLength: 1, maxLength: 5 })
  .map((edits) => {
    const file = structuredClone(sound);
    // The deepest first, while the way to them is whole.
    for (const [path, value] of edits.toSorted(([a], [b]) => b.length - a.length)) {
      path.slice(0, -1).reduce((inner, key) => inner[key], file)[path.at(-1)] = value;
    }
    return JSON.stringify(file);
  });

/** A refusal's message. Any other error fails the test. */
function refusalText(error) {
  if (!isRefusal(error)) throw error;
  return error.message;
}

test("any bytes are read or refused, and never quoted", async () => {
  const text = Buffer.from(JSON.stringify({ users: [{ password: SECRET }] }));
  const property = fc.asyncProperty(fc.nat(text.length), fc.nat(4), fc.uint8Array(), async (at, cut, bytes) => {
    const file = Buffer.concat([text.subarray(0, at), bytes, text.subarray(at + cut)]);
    expect(await readSections(file).then(() => "", refusalText)).not.toContain(SECRET.slice(0, 5));
  });
  await fc.assert(property, { seed: 11, numRuns: 500 });
});

test("a file with wrong values in it is reported on or refused, in plain lines that hold no secret", async () => {
  const { ctx, logged } = await testInstance();
  const dryRun = (file) => importInitData(ctx, system, file, { dryRun: true });
  const { entries } = await dryRun(JSON.stringify(sound));
  expect(entries.filter(({ outcome }) => outcome === "skipped")).toMatchObject([{ section: "certs" }]);

  const property = fc.asyncProperty(damagedFile, async (file) => {
    const said = await dryRun(file).then((report) => reportLines(report).join(" "), refusalText);
    expect(said).not.toContain(SECRET);
    expect(said).not.toMatch(/\p{Cc}/u);
  });
  await fc.assert(property, { seed: 11, numRuns: 20 });
  expect(logged.join()).not.toContain(SECRET);
});
