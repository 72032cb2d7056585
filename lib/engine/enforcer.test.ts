import { describe, expect, test } from "vitest";
import { checkRule, RoleGraph } from "./index";
import { effects, enforcerWith } from "./test-models";

const rbac = { r: "sub, obj", m: "g(r.sub, p.sub) && r.obj == p.obj" };
const withEffect = (e) => ({ ...rbac, p: "sub, obj, eft", e });
const domains = { r: "sub, dom", g: "_, _, _", m: "g(r.sub, p.sub, r.dom) && r.dom == p.dom" };

describe("families", () => {
  test.each([
    ["ACL", { r: "sub, obj", m: "r.sub == p.sub && r.obj == p.obj" }, ["p, ann, doc"], ["ann", "doc"], ["bob", "doc"]],
    ["RBAC", rbac, ["p, staff, doc", "g, ann, team", "g, team, staff"], ["ann", "doc"], ["bob", "doc"]],
    [
      "resource roles",
      { ...rbac, m: "g(r.sub, p.sub) && g2(r.obj, p.obj)" },
      ["p, ann, docs", "g2, memo, docs", "g, plan, docs"],
      ["ann", "memo"],
      ["ann", "plan"],
    ],
    [
      "domains",
      domains,
      ["p, boss, n", "p, boss, s", "g, ann, boss, n", "g, ann, boss, *"],
      ["ann", "n"],
      ["ann", "s"],
    ],
    [
      "domain patterns",
      { ...domains, m: "g(r.sub, p.sub, r.dom) && keyMatch(r.dom, p.dom)" },
      ["p, boss, *", "g, ann, boss, shop/*"],
      ["ann", "shop/1"],
      ["ann", "depot/1"],
    ],
    [
      "RESTful",
      { m: "r.sub == p.sub && keyMatch2(r.obj, p.obj) && regexMatch(r.act, p.act)" },
      ["p, ann, /orders/:id, ^(GET|PUT)$"],
      ["ann", "/orders/7", "PUT"],
      ["ann", "/orders/7/pay", "PUT"],
    ],
    ["ABAC", { r: "sub", m: "eval(p.sub)" }, ["p, r.sub.Age >= 18"], [{ Age: 18 }], ['{"Age":17}']],
    ["deny-override", withEffect(effects.deny), ["p, bob, doc, deny"], ["ann", "doc"], ["bob", "doc"]],
    [
      "allow and deny",
      withEffect(effects.both),
      ["p, staff, doc, allow", "p, bob, doc, deny", "g, ann, staff", "g, bob, staff"],
      ["ann", "doc"],
      ["bob", "doc"],
    ],
    [
      "an empty effect",
      withEffect(effects.allow),
      ["p, ann, doc, allow", "p, bob, doc, "],
      ["ann", "doc"],
      ["bob", "doc"],
    ],
  ])("%s", (_, parts, rows, allowed, denied) => {
    const enforcer = enforcerWith(parts, rows);
    expect([enforcer.enforce(allowed), enforcer.enforce(denied)]).toEqual([true, false]);
  });

  test("priority is numeric, then by order of adding", () => {
    const parts = { ...rbac, p: "priority, sub, obj, eft", e: effects.priority };
    const enforcer = enforcerWith(parts, [
      "p, 10, ann, doc, deny",
      "p, 9, staff, doc, allow",
      "p, 9, ann, doc, deny",
      "g, ann, staff",
    ]);
    expect(enforcer.decide(["ann", "doc"])).toEqual({ allow: true, rule: ["9", "staff", "doc", "allow"] });
    enforcer.remove("p", ["9", "staff", "doc", "allow"]);
    expect(enforcer.decide(["ann", "doc"])).toEqual({ allow: false, rule: ["9", "ann", "doc", "deny"] });
  });

  test("subject priority follows the links as they change", () => {
    const rows = ["p, staff, doc, deny", "p, zed, doc, allow", "p, team, doc, allow", "g, ann, staff", "g, ann, team"];
    const enforcer = enforcerWith(withEffect(effects.subject), rows);
    expect(enforcer.enforce(["ann", "doc"])).toBe(false);
    enforcer.add("g", ["team", "staff"]);
    expect(enforcer.enforce(["ann", "doc"])).toBe(true);
  });
});

describe("roles", () => {
  test("ten links are followed, and not eleven", () => {
    const chain = Array.from({ length: 11 }, (_, i) => `g, r${i}, r${i + 1}`);
    const enforcer = enforcerWith(rbac, ["p, r11, doc", ...chain]);
    expect([enforcer.enforce(["r1", "doc"]), enforcer.enforce(["r0", "doc"])]).toEqual([true, false]);
  });

  test("forty roles that all hold each other still decide", () => {
    const names = Array.from({ length: 40 }, (_, i) => `r${i}`);
    const links = names.flatMap((a) => names.map((b) => `g, ${a}, ${b}`));
    const rows = [...links, "g, ann, r0", "p, r39, doc, deny", "p, ann, doc, allow", "p, other, plan, allow"];
    const enforcer = enforcerWith(withEffect(effects.subject), rows);
    expect([enforcer.enforce(["ann", "doc"]), enforcer.enforce(["ann", "plan"])]).toEqual([true, false]);
    expect(enforcer.rolesOf("ann")).toHaveLength(40);
  });

  test("a comma cannot carry a role into another domain, and a name is never a pattern", () => {
    const enforcer = enforcerWith(domains, ["p, a, b,c", "p, a,b, c", "g, ann, a,b, c", "g, u*, a,b, c"]);
    const requests = [
      ["ann", "c"],
      ["ann", "b,c"],
      ["u1", "c"],
    ];
    expect(requests.map((args) => enforcer.enforce(args))).toEqual([true, false, false]);
  });

  test("roles, members and paths can be read per domain", () => {
    const enforcer = enforcerWith(domains, ["g, ann, team, n", "g, team, staff, *"], { domainPatterns: true });
    expect(enforcer.rolesOf("ann", "n")).toEqual(["team", "staff"]);
    expect(enforcer.membersOf("staff", "s")).toEqual(["team"]);
    expect(enforcer.rolePath("ann", "staff", "n")).toEqual(["ann", "team", "staff"]);
    expect(enforcer.rolePath("ann", "staff", "s")).toBeUndefined();
  });

  test("members follow the links that change after they were first listed", () => {
    const enforcer = enforcerWith(rbac, ["g, ann, staff", "g, bob, staff"]);
    expect(enforcer.membersOf("staff")).toEqual(["ann", "bob"]);
    enforcer.remove("g", ["ann", "staff"]);
    enforcer.add("g", ["cy", "bob"]);
    expect(enforcer.membersOf("staff")).toEqual(["bob", "cy"]);
  });

  test("enforcers that share a graph all see a change to it", () => {
    const roleGraph = new RoleGraph();
    const enforcers = [
      enforcerWith(rbac, ["p, staff, n"], { roleGraph }),
      enforcerWith(domains, ["p, staff, n"], { roleGraph }),
    ];
    const answers = () => enforcers.map((enforcer) => enforcer.enforce(["ann", "n"]));
    roleGraph.add("ann", "staff");
    expect(answers()).toEqual([true, false]);
    roleGraph.add("ann", "staff", "n");
    roleGraph.remove("ann", "staff");
    expect(answers()).toEqual([false, true]);
  });
});

describe("no rules", () => {
  const open = { r: "obj", m: "regexMatch(r.obj, p.obj)" };

  test("an empty policy is one blank row, unless that is turned off", () => {
    expect(enforcerWith(open).enforce(["doc"])).toBe(true);
    expect(enforcerWith(open, [], { emptyPolicyDenies: true }).enforce(["doc"])).toBe(false);
    expect(enforcerWith({ r: "obj", e: effects.deny, m: "eval(p.obj)" }).enforce(["doc"])).toBe(false);
  });

  test("having no candidates is not an empty policy", () => {
    expect(enforcerWith(rbac, ["p, ann, doc"]).enforce(["", ""])).toBe(false);
  });

  test("a superuser clause makes every row match", () => {
    const parts = { ...withEffect(effects.both), m: `${rbac.m} || r.sub == "boss"` };
    expect(enforcerWith(parts, ["p, ann, doc, allow"]).enforce(["boss", "plan"])).toBe(true);
    expect(enforcerWith(parts, ["p, ann, doc, allow", "p, bob, doc, deny"]).enforce(["boss", "plan"])).toBe(false);
  });
});

describe("editing", () => {
  test("rows are a set, and the enforcer keeps its own copy", () => {
    const enforcer = enforcerWith(rbac, ["g, ann, staff"]);
    const row = ["staff", "doc"];
    expect([enforcer.add("p", row), enforcer.add("p", row), enforcer.add("g", ["ann", "staff"])]).toEqual([
      true,
      false,
      false,
    ]);
    row[1] = "plan";
    expect([...enforcer.rules()]).toEqual([
      { ptype: "p", values: ["staff", "doc"] },
      { ptype: "g", values: ["ann", "staff"] },
    ]);
    expect([enforcer.remove("p", row), enforcer.remove("p", ["staff", "doc"])]).toEqual([false, true]);
    expect([enforcer.size, enforcer.has("p", ["staff", "doc"]), enforcer.has("g", ["ann", "staff"])]).toEqual([
      1,
      false,
      true,
    ]);
  });

  test("tags tell rows apart and come back with them", () => {
    const enforcer = enforcerWith(rbac, ["p, ann, doc, one", "p, ann, doc, two"], { tagColumns: 1 });
    expect(enforcer.matches(["ann", "doc"]).map((row) => row[2])).toEqual(["one", "two"]);
    enforcer.remove("p", ["ann", "doc", "one"]);
    expect(enforcer.decide(["ann", "doc"]).rule).toEqual(["ann", "doc", "two"]);
  });

  const strict = {
    r: "ip, act",
    p: "priority, ip, act, eft",
    m: "ipMatch(r.ip, p.ip) && (p.act == '*' || regexMatch(r.act, p.act))",
  };
  test.each([
    ["x, 10.0.0.0/8, GET, allow", "Column priority: Write a whole number"],
    ["1, 10.0.0/8, GET, allow", "Column ip:"],
    ["1, 10.0.0.0/8, (GET, allow", "Column act:"],
    ["1, 10.0.0.0/8, GET, Deny", "Column eft: Write allow or deny"],
    ["1, 10.0.0.0/8, GET\n, deny", "one line"],
    ["1, 10.0.0.0/8, GET", "has 4 values"],
  ])("the row %j is refused", (row, cause) => {
    expect(() => checkRule(enforcerWith(strict).model, "p", row.split(", "))).toThrow(cause);
  });

  test("a value the matcher singles out need not be a pattern", () => {
    expect(enforcerWith(strict, ["p, 1, 10.0.0.0/8, *, allow"]).enforce(["10.1.1.1", "GET"])).toBe(true);
  });

  test("a long load and a long batch let other work run", async () => {
    const enforcer = enforcerWith(rbac);
    // Each goes on until other work has run, so one that never yielded would reach the cap.
    function* untilInterrupted(item) {
      let interrupted = false;
      setImmediate(() => (interrupted = true));
      for (let i = 0; !interrupted && i < 1_000_000; i++) yield item(i);
    }
    const added = await enforcer.load(untilInterrupted((i) => ({ ptype: "p", values: [`u${i}`, "doc"] })));
    const decisions = await enforcer.decideAll(untilInterrupted(() => ["u0", "doc"]));
    expect(added).toBe(enforcer.size);
    expect(Math.max(added, decisions.length)).toBeLessThan(1_000_000);
    expect(decisions[0]).toEqual({ allow: true, rule: ["u0", "doc"] });
  });
});
