import { afterAll, expect, test } from "vitest";
import { system } from "@/lib/access/actor";
import { setRuleActive } from "@/lib/rules/write-rules";
import { openInstance } from "@/test/instance";
import { addRuleSet } from "@/test/rules";

const instance = await openInstance();
afterAll(instance.close);
const org = await instance.addOrg("acme");
const app = await instance.addApp(org, "shop", { apiAccess: "decide" });
const csv = "p, a, /items, GET\ng, b, staff\np, c, /items/7, PUT\np, d, /orders, GET";
await addRuleSet(instance.ctx, org, "shop", { csv });

const load = (filters, name = "shop") => instance.call(app, `/api/load-rules?id=acme/${name}`, { filters });
const subjects = (reply) => reply.data.rules.map(({ values }) => values[0]).join("");

test.each([
  [undefined, "abcd"],
  [[], ""],
  [[{}], ""],
  [[{ g: [] }], "b"],
  [[{ p: ["", { prefix: "/items" }] }], "ac"],
  [[{ p: ["", { prefix: "/%" }] }], ""],
  [[{ p: [["a", "c"], "", "GET"] }], "a"],
  [[{ p: [[]] }], ""],
  [[{ p: ["d"], g: [] }, { p: ["", "", "GET"] }], "abd"],
])("the filters %j give the rules of '%s'", async (filters, expected) => {
  expect(subjects(await load(filters))).toBe(expected);
});

test.each([
  ["an unknown type", [{ policy: [] }]],
  ["a null", [{ p: [null] }]],
  ["a NUL", [{ p: ["\0"] }]],
  ["too many terms", Array.from({ length: 5001 }, () => ({ p: ["a"] }))],
])("a filter with %s is refused", async (_, filters) => {
  expect((await load(filters)).http).toBe(400);
});

test("switching a rule off moves the revision, and leaves the rule out", async () => {
  const set = await addRuleSet(instance.ctx, org, "other", { csv });
  const before = (await load(undefined, "other")).data.revision;
  await setRuleActive(instance.ctx, system, set.id, { ptype: "g", values: ["b", "staff"] }, false);
  const after = await load(undefined, "other");
  expect([after.data.revision, subjects(after)]).toEqual([before + 1, "acd"]);
  expect((await instance.call(app, "/api/get-rules-revision?id=acme/other")).data).toBe(before + 1);
});
