import { expect, test } from "vitest";
import { change } from "@/lib/changes/change";
import { testInstance } from "@/test/instance";
import { getAuditEntry, listAudit } from "./read-audit";
import { auditQuery } from "./schemas";

async function logged() {
  const instance = await testInstance();
  const { ctx, addOrg, addUser } = instance;
  const [acme, other] = [await addOrg("acme"), await addOrg("other")];
  const ana = await addUser(acme, "ana", { roles: ["auditor"] });
  await change(ctx, { ...ana.actor, ip: "203.0.113.7" }, async (_, record) => {
    record("add-role", { object: { id: "r1", orgId: acme.id, name: "editors" }, after: { name: "editors" } });
    record("delete-role", { object: { id: "r1", orgId: acme.id, name: "editors" }, before: { name: "editors" } });
    record("add-user", { object: { id: "u1", orgId: acme.id, name: "100%" } });
    record("add-role", { object: { id: "r2", orgId: other.id, name: "theirs" } });
  });
  const list = (query, actor = ana.actor) => listAudit(ctx, actor, acme.id, auditQuery.parse(query));
  const names = async (query) => (await list(query)).rows.map(({ event }) => event);
  return { ...instance, acme, other, ana, list, names };
}

test("lists one organization's events as sentences, newest first", async () => {
  const { list } = await logged();
  expect((await list({})).rows.map(({ who, phrase, what }) => `${who} ${phrase} ${what}`)).toEqual([
    "acme/ana added the user 100%",
    "acme/ana deleted the role editors",
    "acme/ana added the role editors",
  ]);
});

test("searches, filters and sorts", async () => {
  const { names } = await logged();
  expect(await names({ q: "EDIT" })).toEqual(["delete-role", "add-role"]);
  expect(await names({ q: "%" })).toEqual(["add-user"]);
  expect(await names({ q: "203.0.113", event: "add-role" })).toEqual(["add-role"]);
  expect(await names({ object: "r1", sort: "at" })).toEqual(["add-role", "delete-role"]);
  expect(await names({ object: "r2" })).toEqual([]);
  expect(await names({ sort: "event", event: "\0" })).toEqual(["add-role", "add-user", "delete-role"]);
});

test("only those who may audit the organization read its events", async () => {
  const { ctx, addUser, acme, other, list } = await logged();
  const [entry] = (await list({})).rows;
  const outsiders = [
    await addUser(acme, "plain"),
    await addUser(acme, "manager", { roles: ["user-manager"] }),
    await addUser(other, "admin", { roles: ["admin"] }),
  ];
  for (const { actor } of outsiders) {
    await expect(list({}, actor)).rejects.toMatchObject({ code: "access.denied" });
    await expect(getAuditEntry(ctx, actor, entry.id)).rejects.toMatchObject({ code: "access.denied" });
  }
});

test("an id that is unknown or no whole number is not found", async () => {
  const { ctx, ana } = await logged();
  for (const id of [999, NaN, 1.5, 1e30]) {
    await expect(getAuditEntry(ctx, ana.actor, id)).rejects.toMatchObject({ code: "event.not_found" });
  }
});
