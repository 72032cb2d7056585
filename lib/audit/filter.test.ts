import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { anonymous } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import { testInstance } from "@/test/instance";
import { auditCsv } from "./csv";
import { listAudit } from "./read-audit";
import { auditFilter, auditQuery } from "./schemas";

const HOUR = 3_600_000;

async function world() {
  const instance = await testInstance();
  const { ctx, addOrg, addUser } = instance;
  const acme = await addOrg("acme");
  const ana = await addUser(acme, "ana", { roles: ["auditor"] });
  const log = (actor, event, ...objects) =>
    change(ctx, actor, async (_, record) => {
      for (const { after, ...object } of objects) record(event, { object: { orgId: acme.id, ...object }, after });
    });
  const names = async (query) =>
    (await listAudit(ctx, ana.actor, acme.id, auditQuery.parse(query))).rows.map(({ event }) => event);
  async function csv(filter, actor = ana.actor) {
    const progress = [];
    let text = "";
    const report = (...step) => void progress.push(step);
    for await (const piece of auditCsv(ctx, actor, acme.id, auditFilter.parse(filter), report)) text += piece;
    return { text, progress, rows: parse(text, { bom: true, columns: true }) };
  }
  return { ...instance, acme, ana, log, names, csv };
}

test("filters by person, kind and time, alone and together", async () => {
  const { acme, ana, addUser, log, names, advance, events } = await world();
  const bo = await addUser(acme, "bo");
  await log(ana.actor, "add-role", { id: "r1", name: "editors" });
  advance(HOUR);
  await log(anonymous(null), "login-failed", { id: ana.id, name: "ana" });
  advance(HOUR);
  await log(bo.actor, "login", { id: bo.id, name: "bo" });
  const middle = (await events()).find(({ event }) => event === "login-failed").at.toISOString();

  expect(await names({ person: ana.id })).toEqual(["login-failed", "add-role"]);
  expect(await names({ kind: "user" })).toEqual(["login", "login-failed"]);
  expect(await names({ from: middle })).toEqual(["login", "login-failed"]);
  expect(await names({ to: middle })).toEqual(["add-role"]);
  expect(await names({ person: ana.id, from: middle })).toEqual(["login-failed"]);
  expect(await names({ from: "yesterday", to: "0000-01-01T00:00:00Z" })).toHaveLength(3);
});

test("the CSV stays text in a spreadsheet and holds no secret", async () => {
  const { ana, log, csv } = await world();
  const hostile = ["=1+1", "@SUM(A1)", "\t-2", "007", 'a;=1,"b"\né'];
  const after = { displayName: "Zoë", passwordHash: "a-hash" };
  await log(ana.actor, "add-role", ...hostile.map((name, id) => ({ id: `r${id}`, name, after })));
  const { text, rows } = await csv({});
  expect(rows.map((row) => row.objectName).toReversed()).toEqual(["'=1+1", "'@SUM(A1)", "'\t-2", "'007", hostile[4]]);
  expect(JSON.parse(rows[0].after)).toEqual({ displayName: "Zoë", passwordHash: "***" });
  expect(text).toMatch(/^\uFEFFid,at,event,/);
});

test("the CSV holds every match once, and only this organization's", async () => {
  const { ana, addOrg, addUser, log, csv } = await world();
  const other = await addOrg("other");
  const roles = Array.from({ length: 1200 }, (_, index) => ({ id: `r${index}`, name: `role-${index}` }));
  await log(ana.actor, "add-role", ...roles, { id: "theirs", name: "theirs", orgId: other.id });
  await log(ana.actor, "delete-role", roles[0]);

  const { rows, progress } = await csv({ event: "add-role" });
  expect(rows.map((row) => row.objectId).toReversed()).toEqual(roles.map(({ id }) => id));
  expect(progress).toEqual([
    [1000, 1200],
    [1200, 1200],
  ]);
  expect((await csv({ event: "login" })).rows).toEqual([]);
  const outsider = await addUser(other, "admin", { roles: ["admin"] });
  await expect(csv({}, outsider.actor)).rejects.toMatchObject({ code: "access.denied" });
});
