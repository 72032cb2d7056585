import fc from "fast-check";
import { RE2JS } from "re2js";
import { expect, test } from "vitest";
import { builtIns } from "./built-ins";
import { Regexes } from "./regex";

const tools = { regexes: new Regexes(), now: () => Date.UTC(2030, 5, 1) };
const call = (name, ...args) => builtIns[name].call(tools, ...args);

test.each([
  ["keyMatch", ["/a/b/anything", "/a/*/c"], true],
  ["keyMatch2", ["/v7", "/v:n"], true],
  ["keyMatch2", ["doc:write", "doc:read"], true],
  ["keyMatch2", ["/aXb", "/a.b"], true],
  ["keyMatch2", ["/a/b", "*"], true],
  ["keyMatch2", ["/shop/1/2", "/shop/:id"], false],
  ["keyMatch3", ["/v7", "/v{n}"], true],
  ["keyMatch4", ["/1/2/1", "/{a}/{b}/{a}"], true],
  ["keyMatch4", ["/1/2/2", "/{a}/{b}/{a}"], false],
  ["keyMatch5", ["/shop/1?page=2", "/shop/{id}"], true],
  ["keyGet", ["/shop/1/2", "/shop/*"], "1/2"],
  ["keyGet2", ["/a/b/c", "/*/:x", "x"], "c"],
  ["keyGet3", ["/a/red_car", "/a/{colour}_{kind}", "kind"], "car"],
  ["globMatch", ["/a/.env", "/a/*"], true],
  ["globMatch", ["/a/", "/a/*"], true],
  ["globMatch", ["x/a", "*/a"], true],
  ["globMatch", ["b", "!a"], false],
  ["globMatch", ["/a/b/", "/a/*"], false],
  ["globMatch", ["/a/b/c", "/a/**"], true],
  ["globMatch", ["/a/c", "/a/**/c"], true],
  ["globMatch", ["/a/b/c", "/a/**/**"], true],
  ["globMatch", ["a", "{a,b}"], true],
  ["globMatch", ["b1", "[a-c][!2]"], true],
  ["globMatch", ["aXb", "a.b"], false],
  ["globMatch", ["a*", "a\\*"], true],
  ["regexMatch", ["GET", "(?i)get"], true],
  ["regexMatch", ["é", "^\\p{L}$"], true],
  ["regexMatch", ["FORGET", "GET"], true],
  ["ipMatch", ["::ffff:10.1.1.1", "10.0.0.0/8"], true],
  ["ipMatch", ["11.1.1.1", "10.0.0.0/8"], false],
  ["ipMatch", ["10.1.1.1", "10.1.1.1"], true],
  ["ipMatch", ["2001:db8::1", "2001:db8::/32"], true],
  ["ipMatch", ["2001:db8::1", "0.0.0.0/0"], false],
  ["ipMatch", ["::10.1.1.1", "10.0.0.0/8"], false],
  ["timeMatch", ["2030-01-01 00:00:00", "_"], true],
  ["timeMatch", ["_", "2030-01-01 00:00:00"], false],
])("%s%j is %j", (name, args, expected) => expect(call(name, ...args)).toBe(expected));

test.each([
  ["keyMatch2", ["/a/b", "/:/b"], false],
  ["keyGet2", ["/a/b", "/:/b", "x"], ""],
  ["keyMatch3", ["/a/1", "/a/{id"], false],
  ["keyMatch4", ["/a/1", "/a/{id"], false],
  ["keyMatch5", ["/a/1", "/a/{id"], false],
  ...["regexMatch", "keyMatch2", "keyMatch3", "keyMatch5"].map((name) => [
    name,
    [`${"a".repeat(10_000)}!`, "^(a+)+$"],
    false,
  ]),
  ["keyMatch4", [`${"a".repeat(10_000)}!`, "(?:a+)+"], false],
  ["keyGet2", [`${"a".repeat(10_000)}!`, "(a+)+/:x", "x"], ""],
  ["globMatch", ["a".repeat(5_000), `${"*a".repeat(30)}b`], false],
])("%s answers where a backtracking matcher would never return (%#)", (name, args, expected) => {
  expect(call(name, ...args)).toBe(expected);
});

test.each([
  ["regexMatch", ["ab", "a(?=b)"], "no lookahead"],
  ["regexMatch", ["a", "(a|b){1000}c{1000}"], "too complex"],
  ["regexMatch", ["a".repeat(20_000), "a+"], "at most 16384"],
  ["keyMatch3", ["a", "{".repeat(3_000)], "2048 characters"],
  ["globMatch", ["a", "[a"], "unclosed"],
  ["ipMatch", ["010.0.0.1", "10.0.0.0/8"], "not an IP address"],
  ["ipMatch", ["::ffff:0x0a.0.0.1", "10.0.0.0/8"], "not an IP address"],
  ["ipMatch", ["10.0.0.1", "10.0.0.0/33"], "not an IP range"],
  ["timeMatch", ["2030-02-30 00:00:00", "_"], "not a time"],
])("%s refuses bad input (%#)", (name, args, cause) => expect(() => call(name, ...args)).toThrow(cause));

const text = fc.string({ unit: fc.constantFrom(..."ab/.|A"), maxLength: 4 });
const pieces = (...units) => fc.string({ unit: fc.constantFrom("a", "a", "b", "/", ...units), maxLength: 6 });
const orNothing = (attempt) => {
  try {
    return attempt();
  } catch {
    return undefined;
  }
};

test("splitting off a regex's literal start changes neither its answers nor whether it is valid", () => {
  const source = pieces(...".*?+|()^$", "\\.", "\\b", "\\Q", "\\E", "(?i)", "(a|b)", "[^a]", "[(]", "{0}");
  const property = fc.property(source, fc.array(text, { minLength: 10 }), (rest, texts) => {
    const whole = orNothing(() => RE2JS.compile(`^${rest}`));
    const isValid = orNothing(() => tools.regexes.check(`^${rest}`) ?? true);
    expect(isValid).toBe(whole && true);
    if (whole)
      expect(texts.filter((t) => call("regexMatch", t, `^${rest}`))).toEqual(texts.filter((t) => whole.test(t)));
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
}, 60_000);

test.each(Object.keys(builtIns).filter((name) => builtIns[name].prefix))(
  "all that %s matches has its prefix",
  (name) => {
    const pattern = pieces(...".*?|^", "/*", "/**", ":x", "{x}", "{a,b}", "[ab]");
    const property = fc.property(pattern, fc.array(text, { minLength: 20 }), (written, texts) =>
      texts.every((t) => !orNothing(() => call(name, t, written)) || t.startsWith(builtIns[name].prefix(written))),
    );
    fc.assert(property, { seed: 2, numRuns: 1000 });
  },
);
