import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { openInstance } from "@/test/instance";
import { listUsers, searchUsers } from "./read-users";
import { userQuery } from "./schemas";

const { ctx, addOrg, addUser, close } = await openInstance();
afterAll(close);

const [acme, crowd] = [await addOrg("acme"), await addOrg("crowd")];
await addUser(acme, "ana", { displayName: "Zoë 100%", emailVerified: true, lastSignInAt: new Date() });
await addUser(acme, "Ben", { disabled: true, emailVerified: true, password: "plum-harbour-19-kite" });
await addUser(acme, "cara", { roles: ["auditor"] });

const names = async (query) =>
  (await listUsers(ctx, system, acme.id, userQuery.parse({ sort: "name", ...query }))).rows.map(({ name }) => name);

test.each([
  [{}, ["ana", "Ben", "cara"]],
  [{ sort: "displayName" }, ["Ben", "cara", "ana"]],
  [{ q: "%" }, ["ana"]],
  [{ q: "BEN@" }, ["Ben"]],
  [{ status: "active" }, ["ana", "cara"]],
  [{ status: "disabled" }, ["Ben"]],
  [{ status: "unverified" }, ["cara"]],
  [{ consoleRole: "auditor" }, ["cara"]],
  [{ status: "mangled", page: "x" }, ["ana", "Ben", "cara"]],
])("the list for %j", async (query, expected) => {
  expect(await names(query)).toEqual(expected);
});

test("those who never signed in come after the latest sign-in", async () => {
  expect((await names({ sort: "lastSignInAt", order: "desc" }))[0]).toBe("ana");
});

test("a row says whether there is a password, without its hash", async () => {
  const { rows } = await listUsers(ctx, system, acme.id, userQuery.parse({ sort: "name" }));
  expect(rows.map(({ hasPassword }) => hasPassword)).toEqual([false, true, false]);
  expect(JSON.stringify(rows)).not.toContain("argon2");
});

test("a picker offers the exact match first, however many others contain it", async () => {
  for (let n = 0; n < 21; n++) await addUser(crowd, `a${n}-zed`);
  const { id } = await addUser(crowd, "zed");
  const options = await searchUsers(ctx, system, crowd.id, "Zed");
  expect(options).toHaveLength(20);
  expect(options[0]).toEqual({ id, label: "zed", hint: "zed@example.com" });
  expect(await searchUsers(ctx, system, acme.id, "zed")).toEqual([]);
});
