import { expect, test, vi } from "vitest";
import { listEnforcer, OWN, ownGuard, ownRequest, verdict } from "@/test/guard";
import { createGuard } from "./index.js";

const DENIED = "403 access.denied";
const voting = (...votes) => votes.map((vote) => async () => vote);

test("nobody unauthenticated reaches a voter", async () => {
  const voter = vi.fn(() => "allow");
  const outcome = await ownGuard({ voters: [voter] }).check(new Request("https://shop.example/items/7"));
  expect([verdict(outcome), voter.mock.calls]).toEqual(["401 token.missing", []]);
});

test("an always-allowed role comes before voters, but after required groups", async () => {
  const options = { alwaysAllow: ["root"], voters: voting("deny") };
  const root = await ownRequest({ roles: [{ name: "root" }] });
  expect(verdict(await ownGuard(options).check(root))).toBe("allowed");
  expect(verdict(await ownGuard(options).check(await ownRequest({ roles: [{ name: "rooted" }] })))).toBe(DENIED);
  expect(verdict(await ownGuard({ ...options, requireGroups: ["acme/ops"] }).check(root))).toBe("403 group.required");
});

test.each([
  [["abstain", "allow"], "allowed"],
  [["allow", "deny"], DENIED],
  [["deny", "allow"], DENIED],
  [["allow", undefined], DENIED],
])("the votes %j decide without the enforcer", async (votes, expected) => {
  const enforcer = listEnforcer("acme/ann /items/7 GET");
  const outcome = await ownGuard({ enforcer, voters: voting(...votes) }).check(await ownRequest());
  expect([verdict(outcome), enforcer.asked]).toEqual([expected, []]);
});

test("when all abstain the enforcer decides, on path and method", async () => {
  const guard = ownGuard({ voters: voting("abstain") });
  expect(verdict(await guard.check(await ownRequest({}, "/items/7?full=1")))).toBe("allowed");
  expect(verdict(await guard.check(await ownRequest({}, "/items/7", "DELETE")))).toBe(DENIED);
});

test("only true allows", async () => {
  const guard = ownGuard({ enforcer: { enforce: async () => [false] } });
  expect(verdict(await guard.check(await ownRequest()))).toBe(DENIED);
});

test("a rule states its resource, action, enforcer and request", async () => {
  const guard = ownGuard({ enforcers: { billing: listEnforcer("acme/ann eu invoice pay") } });
  const ask = ({ caller, resource, action }) => [caller.subject, "eu", resource, action];
  const rule = { resource: "invoice", action: "pay", ask };
  expect(verdict(await guard.check(await ownRequest(), { ...rule, enforcer: "billing" }))).toBe("allowed");
  expect(verdict(await guard.check(await ownRequest(), rule))).toBe(DENIED);
});

test("a missing enforcer fails at set-up", () => {
  expect(() => createGuard(OWN)).toThrow("Set `enforcer`");
  const guard = createGuard({ ...OWN, enforcers: { billing: listEnforcer() } });
  expect(() => guard.assertRule({})).toThrow("names no enforcer");
  expect(() => guard.assertRule({ enforcer: "toString" })).toThrow("The named enforcers are: billing.");
});

const failure = new Error("connect ECONNREFUSED");
const fail = () => Promise.reject(failure);
test.each([{ enforcer: { enforce: fail } }, { voters: [fail] }])("a failure is a 503 (%#)", async (options) => {
  const onError = vi.fn();
  const outcome = await ownGuard({ ...options, onError }).check(await ownRequest());
  expect([verdict(outcome), onError.mock.calls]).toEqual(["503 guard.unavailable", [[failure]]]);
  expect(await outcome.response.text()).not.toContain("ECONNREFUSED");
});

test.each([
  ["/", "/"],
  ["/%61dmin/", "/admin"],
  ["/caf%C3%A9?next=/../x", "/café"],
])("the path %s is the resource %s", async (target, resource) => {
  const guard = ownGuard({ enforcer: listEnforcer(`acme/ann ${resource} GET`) });
  expect(verdict(await guard.check(await ownRequest(), {}, target))).toBe("allowed");
});

test.each(["/a/../b", "/a/%2e%2E/b", "/a/./b", "/a%2Fb", "/a\\b", "//a", "//", "/a%00", "/%zz", "*", "http://a/b"])(
  "the path %s is refused",
  async (target) => {
    expect(verdict(await ownGuard().check(await ownRequest(), {}, target))).toBe("400 path.ambiguous");
  },
);
