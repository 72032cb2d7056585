import { beforeEach, expect, test } from "vitest";
import { policyWorld } from "@/test/policy";

let w;
const explain = (request, query = "owner=acme") => w.call(w.app, `/api/explain?${query}`, request);
const entry = async (...request) => (await explain(request)).data[0];

beforeEach(async () => {
  w = await policyWorld();
  const [ana, bob] = [await w.user("ana"), await w.user("bob")];
  await w.user("gone", { disabled: true });
  const support = await w.group("support", { userIds: [ana.id] });
  const editor = await w.role("editor", { groupIds: [support.id] });
  const retired = await w.role("retired", { userIds: [ana.id], enabled: false });
  const roleIds = [editor.id];
  await w.permission("read-reports", { roleIds, resources: ["report", "salaries"] });
  await w.permission("no-salaries", { groupIds: [support.id], resources: ["salaries"], effect: "deny" });
  await w.permission("old-audit", { roleIds, resources: ["books"], expiresAt: new Date("2020-03-01T12:00Z") });
  await w.permission("archive", { roleIds: [retired.id], resources: ["archive"] });
  await w.permission("till", { userIds: [bob.id], resources: ["till"], scopes: ["north"] });
});

test("an allow names its permission and the path to it", async () => {
  expect(await entry("acme/ana", "report", "read")).toEqual({
    allow: true,
    rule: "acme/read-reports",
    via: ["acme/ana", "group:acme/support", "acme/editor"],
    reason: "Permission read-reports allows this, through ana → group support → role editor.",
    misses: [],
  });
});

test("a deny that wins is named", async () => {
  expect(await entry("acme/ana", "salaries", "read")).toMatchObject({
    allow: false,
    rule: "acme/no-salaries",
    via: ["acme/ana", "group:acme/support"],
  });
});

const denials = [
  [["acme/ana", "report", "write"], "Role editor may read this, not write."],
  [["acme/ana", "books", "read"], "old-audit would allow it, but it expired on 1 March 2020"],
  [["acme/ana", "archive", "read"], "but role retired is disabled."],
  [["acme/bob", "report", "read"], "allows it for role editor, not for acme/bob."],
  [["acme/bob", "till", "read"], "holds only in north, and the request names no scope."],
  [["acme/bob", "south", "till", "read"], "may do this in north, not in “south”."],
  [["acme/gone", "report", "read"], "acme/gone is disabled"],
];

test("a denial names the nearest miss", async () => {
  for (const [request, reason] of denials) {
    expect(await entry(...request)).toMatchObject({
      allow: false,
      rule: null,
      reason: expect.stringContaining(reason),
    });
  }
});

test("selectors, labels and refusals are enforce's", async () => {
  const request = ["acme/ana", "salaries", "read"];
  const revisionOf = ({ response }) => response.headers["gatehouse-revision"];
  expect(revisionOf(await explain(request))).toMatch(/^[1-9]\d*$/);
  for (const query of ["permissionId=acme/read-reports", "resourceId=salaries", "enforcerId=acme/none", ""]) {
    const [explained, enforced] = [await explain(request, query), await w.enforce(request, query)];
    expect(explained.data?.map(({ allow }) => allow)).toEqual(enforced.data ?? undefined);
    expect(revisionOf(explained)).toBe(revisionOf(enforced));
    expect([explained.code, explained.data2]).toEqual([enforced.code, enforced.data2]);
  }
});
