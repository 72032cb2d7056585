import jsep from "jsep";
import { describe, expect, test } from "vitest";
import { enforcerWith } from "../test-models";

const ask = (m, args, rows = []) => enforcerWith({ r: "sub, obj", m }, rows).enforce(args);
const refusal = (code, cause = "") => expect.objectContaining({ code, message: expect.stringContaining(cause) });

test.each([
  ["r.sub == 'x' || r.obj in ('a', 'b')", ["x", "z"], true],
  ["r.sub == 'x' && (r.obj in ('a', 'b'))", ["x", "a"], true],
  ["r.sub == 'x' && r.obj in ['a', 'b']", ["x", "c"], false],
  ["r.obj in ('a')", ["x", "a"], true],
  ["r.obj in ('ab')", ["x", "a"], false],
  ["r.obj IN ('a', 'b')", ["x", "a"], true],
  ["r.sub in (r.obj.Admins)", ["x", { Admins: ["w", "x"] }], true],
  ["r.obj =~ '^a' && r.obj !~ 'c'", ["x", "ab"], true],
  ["r.sub + 2 * 3 == 7 && 10 - 4 - 3 == 3 && -r.sub < 0 && 2 ** 3 % 5 == 3", [1, ""], true],
  ["r.sub + '/' + r.obj == 'a/1'", ["a", 1], true],
  ["r.sub == 'x' ? r.obj == 'a' : r.obj == 'b'", ["y", "b"], true],
  ["r.sub.Home.City == 'Oslo'", ['{"Home":{"City":"Oslo"}}', ""], true],
  ["r.sub.Tags == r.obj.Tags", [{ Tags: ["a"] }, { Tags: ["a"] }], true],
  ["r.sub == 'a#b;c' # a comment", ["a#b;c", ""], true],
  ["r.sub == 'x' || r.obj.Missing", ["x", {}], true],
])("%s on %j is %s", (m, args, expected) => expect(ask(m, args)).toBe(expected));

test.each([
  ["r.sub == p.sub", ["ann"], "ann"],
  ["r.sub.Level == p.sub", { Level: 3 }, "3"],
  ["r.sub == p.sub", "1e3", "1000"],
])("%s does not take %j for %j", (m, sub, row) => expect(ask(m, [sub, ""], [`p, ${row}, a`])).toBe(false));

test.each([
  ["r.sub.Org == r.obj.Org", [{}, {}], "no r.sub.Org"],
  ["r.sub.Level >= p.sub", [{ Level: 10 }, ""], "not a number and text"],
  ["keyMatch(r.sub, p.sub)", [42, ""], "keyMatch needs text"],
  ["g(r.sub, p.sub)", [{}, ""], "g needs text"],
  ["r.sub", ["yes", ""], "true or false"],
  ["r.sub == p.sub", ["ann"], "has 2 values (sub, obj), but this has 1"],
  ...["constructor", "__proto__", "toString"].map((key) => [`r.sub.${key} != 1`, [{}, ""], `no r.sub.${key}`]),
  ["r.sub.length > 0", ["text", ""], "no r.sub.length"],
])("%s refuses the request %j", (m, args, cause) => {
  expect(() => ask(m, args, ["p, 3, a"])).toThrow(refusal("request.invalid", cause));
});

describe.each([
  "constructor.getOwnPropertyDescriptor(constructor.getPrototypeOf(keyMatch), 'constructor').value('return 6*7')() == 42",
  "constructor.assign(constructor.prototype, r.obj)",
  "constructor(r.sub)",
  "process.pid > 0",
  "this == r.sub",
  "r.sub.repeat(1000000000) == ''",
  "r.obj.L.push(1) > 0",
  "r.sub['constructor'] == 1",
  "p.sub.constructor == 1",
  "r.usr == p.usr",
  "!nope(r.sub)",
  "p.sub",
  "true) || (true",
  "r.sub = 'x'",
  "r.sub === 'x'",
  "r.sub == 'x' r.obj == 'y'",
  "eval(r.sub)",
  "regexMatch(r.sub, '(')",
  `${"(".repeat(2000)}true${")".repeat(2000)}`,
  `${"!".repeat(5000)}true`,
  `${"1+".repeat(4000)}1 > 0`,
  `${"r.sub == 1 || ".repeat(1000)}true`,
])("the expression %#", (text) => {
  test("is refused as a matcher", () => expect(() => enforcerWith({ m: text })).toThrow(refusal("model.invalid")));
  test("is refused as a rule", () => {
    const enforcer = enforcerWith({ m: "eval(p.sub)" });
    expect(() => enforcer.add("p", [text, "", ""])).toThrow(refusal("rule.invalid"));
    expect(enforcer.size).toBe(0);
  });
});

test("a rule under eval is an expression of its own, not text pasted in", () => {
  expect(ask("r.obj == p.obj && eval(p.sub)", ["a$", "doc"], ["p, r.sub == 'a$', doc"])).toBe(true);
  expect(ask("eval(p.sub) && r.obj == p.obj", ["a", "doc"], ["p, true || true, other"])).toBe(false);
  expect(() => ask("eval(p.sub)", ["a", "doc"], ["p, eval(p.sub), doc"])).toThrow("cannot call eval");
});

test("jsep's global operators are left as they were", () => {
  expect(ask("r.sub in ('a')", ["a", ""])).toBe(true);
  expect(jsep("a in b").type).toBe("Compound");
});
