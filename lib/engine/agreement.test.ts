import { newEnforcer, newModelFromString } from "casbin";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Enforcer, isEngineError, parseModel } from "./index";
import { effects, modelText } from "./test-models";

const pick = fc.constantFrom;
const name = pick("ann", "bob", "team", "staff");
const domain = pick("n", "s");
const path = pick("/a", "/a/1", "/a/1/b", "/ab", "/b", "/b/2");
const verb = pick("get", "put");

/** Terms on which node-casbin and Go agree. */
const commonTerms = [
  "r.sub == p.sub",
  "p.obj == r.obj",
  "r.act == p.act",
  "r.dom == p.dom",
  "r.act != p.act",
  "p.act == 'get'",
  "r.sub == 'ann'",
  "g(r.sub, p.sub, r.dom)",
  "g(r.sub, p.sub, p.dom)",
  "g(r.sub, p.sub, 'n')",
  "g(p.sub, r.sub, r.dom)",
  "g2(r.obj, p.obj)",
  "keyMatch(r.obj, p.obj)",
  "keyMatch2(r.obj, p.obj)",
  "regexMatch(r.act, p.act)",
];
const otherTerms = [
  "keyMatch(r.dom, p.dom)",
  "keyMatch5(r.obj, p.obj)",
  "globMatch(r.obj, p.obj)",
  "regexMatch(r.obj, p.obj)",
  "p.obj == '/a/*'",
  "r.act in ('get', p.act)",
  "r.sub.Name == p.sub",
  "r.sub.Name == 'ann'",
];

function matchers(terms) {
  const joined = (parts, operator) => parts.map((list) => `(${list.join(` ${operator} `)})`);
  return fc.letrec((tie) => {
    const several = fc.array(tie("expr"), { minLength: 2, maxLength: 3 });
    const expr = fc.oneof(
      { maxDepth: 2 },
      { weight: 4, arbitrary: pick(...terms) },
      { weight: 6, arbitrary: joined(several, "&&") },
      { weight: 4, arbitrary: joined(several, "||") },
      tie("expr").map((inner) => `!(${inner})`),
      fc.tuple(tie("expr"), tie("expr"), tie("expr")).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
    );
    return { expr };
  }).expr;
}

const row = (ptype, ...columns) => fc.tuple(...columns).map((values) => ({ ptype, values }));
const many = (item, maxLength) => fc.array(item, { maxLength, size: "max" });
const links = (within) => fc.oneof(row("g", name, name, within), row("g2", path, path));

test("the index and a full scan agree, whatever the model and the edits", () => {
  const anyDomain = pick("n", "s", "*");
  const pattern = fc.oneof(path, pick("/a/*", "/a/:id", "/a/{id}/b", "/a*", "/a|/b", "^/a/1", "/ab?", "/.", ""));
  const rule = row("p", name, anyDomain, pattern, verb, pick("allow", "deny", ""), pick("1", "2", "10"));
  const subject = fc.oneof({ weight: 6, arbitrary: name }, fc.record({ Name: name }));
  const round = fc.record({
    added: many(fc.oneof({ weight: 8, arbitrary: rule }, links(anyDomain)), 80),
    removed: many(fc.nat(), 60),
    requests: many(fc.tuple(subject, domain, path, verb), 12),
  });
  const parts = fc.record({
    m: matchers([...commonTerms, ...otherTerms]),
    e: pick(...Object.values(effects)),
    p: pick("sub, dom, obj, act, eft, priority", "sub, dom, obj, act, eft, note", "sub, dom, obj, act, a, b"),
  });
  const seen = { allowed: 0, denied: 0 };

  const property = fc.property(parts, fc.array(round, { minLength: 1, maxLength: 3 }), (chosen, rounds) => {
    const model = parseModel(modelText({ r: "sub, dom, obj, act", g: "_, _, _", ...chosen }));
    const indexed = new Enforcer(model);
    for (const { added, removed, requests } of rounds) {
      for (const { ptype, values } of added) indexed.add(ptype, values);
      const rows = [...indexed.rules()];
      for (const { ptype, values } of removed.flatMap((n) => rows[n % rows.length] ?? []))
        indexed.remove(ptype, values);
      // Built afresh, so that it knows nothing of the edits.
      const scanned = new Enforcer(model, { scan: true });
      for (const { ptype, values } of indexed.rules()) scanned.add(ptype, values);

      for (const args of requests) {
        let expected;
        try {
          expected = [scanned.decide(args), scanned.matches(args)];
        } catch (error) {
          // A scan can trip over a rule that cannot match, which the index never visits.
          if (isEngineError(error)) continue;
          throw error;
        }
        expect([indexed.decide(args), indexed.matches(args)]).toEqual(expected);
        if (model.plan.terms.length > 0) seen[expected[0].allow ? "allowed" : "denied"]++;
      }
    }
  });
  fc.assert(property, { seed: 3, numRuns: 800 });
  expect(Math.min(seen.allowed, seen.denied)).toBeGreaterThan(500);
}, 60_000);

test("answers are stock casbin's wherever that agrees with Go", async () => {
  const rule = row("p", name, domain, fc.oneof(path, pick("/a/*", "/a/:id")), verb, pick("allow", "deny"));
  const property = fc.asyncProperty(
    fc.record({ m: matchers(commonTerms), e: pick(effects.allow, effects.deny, effects.both, effects.priority) }),
    many(rule, 20),
    many(links(domain), 5),
    many(fc.tuple(name, domain, path, verb), 10),
    async (parts, rules, roles, requests) => {
      const text = modelText({ r: "sub, dom, obj, act", p: "sub, dom, obj, act, eft", g: "_, _, _", ...parts });
      // Go ignores the rows when the matcher reads none, and node-casbin does not.
      fc.pre(parts.m.includes("p."));
      const ours = new Enforcer(parseModel(text));
      const stock = await newEnforcer(newModelFromString(text));
      for (const { ptype, values } of [...rules, ...roles]) {
        const added = await (ptype === "p"
          ? stock.addPolicy(...values)
          : stock.addNamedGroupingPolicy(ptype, ...values));
        expect(ours.add(ptype, values)).toBe(added);
      }
      expect(requests.map((args) => ours.enforce(args))).toEqual(requests.map((args) => stock.enforceSync(...args)));
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 400 });
}, 60_000);
