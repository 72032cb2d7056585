import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { email } from "@/lib/schemas";
import { openInstance } from "@/test/instance";
import { insertUser } from "./insert-user";
import { username } from "./schemas";

const { ctx, builtIn, addOrg, close } = await openInstance();
afterAll(close);

const insert = (fields) =>
  change(ctx, system, (tx, record) => insertUser(tx, record, { orgId: builtIn.id, ...fields }));

test.each([
  ["ana.lima@example.com", "ana.lima"],
  ["ben+news@example.com", "ben-news"],
  ["zoë@example.com", "zoë"],
  ["*/=@example.com", "user"],
])("%s gets the username %s", async (email, name) => {
  expect(await insert({ email })).toMatchObject({ name });
});

test("every valid address gives a valid username", async () => {
  const addresses = fc
    .string({ unit: fc.oneof(fc.constantFrom(..."+/*&%=#?.-"), fc.string({ unit: "grapheme", maxLength: 1 })) })
    .map((local) => email.safeParse(`${local}@example.org`).data)
    .filter(Boolean);
  for (const address of new Set(fc.sample(addresses, { seed: 1, numRuns: 60 }))) {
    const { name } = await insert({ email: address });
    expect(username.parse(name)).toBe(name);
  }
});

test("people who share a local part all get in at once, under different names", async () => {
  const added = await Promise.all(Array.from({ length: 8 }, (_, n) => insert({ email: `info@${n}.example.com` })));
  expect(added.map(({ name }) => name)).toEqual(expect.arrayContaining(["info", "info2"]));
  expect(new Set(added.map(({ name }) => name)).size).toBe(8);
});

test("of several who bring one address at once, one gets it", async () => {
  const results = await Promise.allSettled([1, 2, 3, 4].map(() => insert({ email: "cara@example.com" })));
  const outcomes = results.map((result) => result.reason?.code ?? result.value.name);
  expect(outcomes.toSorted()).toEqual(["cara", "user.email_taken", "user.email_taken", "user.email_taken"]);
});

test("a duplicate is named, and another organization may use the same name and address", async () => {
  const dev = { name: "dev", email: "dev@example.com" };
  await insert({ ...dev, id: "4711" });
  await expect(insert({ name: "DEV" })).rejects.toMatchObject({ code: "user.name_taken", field: "name" });
  await expect(insert({ ...dev, name: "dev-b" })).rejects.toMatchObject({ code: "user.email_taken", field: "email" });
  await expect(insert({ name: "dev-c", id: "4711" })).rejects.toMatchObject({ code: "user.id_taken" });
  expect(await insert({ ...dev, orgId: (await addOrg("acme")).id })).toMatchObject(dev);
});

test("a username cannot be an address other than the user's own", async () => {
  const refused = { code: "user.name_like_email" };
  await expect(insert({ name: "eve@example.com" })).rejects.toMatchObject(refused);
  await expect(insert({ name: "eve@example.com", email: "mal@example.com" })).rejects.toMatchObject(refused);
  expect(await insert({ name: "Eve@example.com", email: "eve@example.com" })).toHaveProperty("id");
});
