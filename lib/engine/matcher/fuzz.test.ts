import fc from "fast-check";
import { expect, test } from "vitest";
import { isEngineError } from "../errors";
import { builtIns } from "../functions/built-ins";
import { Enforcer, parseModel } from "../index";
import { enforcerWith, modelText } from "../test-models";

// Whatever a model, a rule or a request holds, the engine answers or refuses in its own words. It never crashes.

const RUNS = { seed: 11, numRuns: 1000 };

const textOf = (parts: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...parts), maxLength });

const pattern = textOf([..."a/*?.:{}[]()|^$+\\,-!1\0\ud800😀", "::1", "10.0.0.1", "{2,1}", "{9999}", "(?<", "**"], 6);
const field = fc.constantFrom("r.sub", "r.obj", "p.sub", "p.obj", "r.sub.A", "r.obj.constructor");
const operator = fc.constantFrom(..."== != < >= + - * / % ** =~ !~ in && || & ?? ===".split(" "));
const functionName = fc.constantFrom(...Object.keys(builtIns), "g", "eval", "toString");

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(field, field, pattern.map(JSON.stringify), fc.constantFrom("0", "1e999", "true", "null", "[]")),
    fc.tuple(tie("expression"), operator, tie("expression")).map((parts) => `(${parts.join(" ")})`),
    fc.tuple(functionName, fc.array(tie("expression"), { minLength: 1, maxLength: 3 })).map(([f, a]) => `${f}(${a})`),
    tie("expression").map((inner) => `!${inner}`),
  ),
}));

const soup = textOf([..."()[]{},.!?:'\"\\`=<>&|-+ #;\n\0", "r.sub", "p.obj", "g", "eval", "in", "this", "1", "e"], 12);
const argument = fc.oneof(pattern, pattern, fc.jsonValue({ maxDepth: 2 }), fc.record({ A: fc.jsonValue() }));

/** What `work` returns, or nothing when the engine refuses. Any other error fails the test. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!isEngineError(error)) throw error;
  }
}

test("any matcher is refused, or decides and explains any request under any rule", () => {
  let decided = 0;
  const call = fc.tuple(functionName, field, field).map(([name, ...args]) => `${name}(${args})`);
  const source = fc.oneof(expression, call, soup);
  const rule = fc.tuple(fc.oneof(pattern, source), pattern);
  const property = fc.property(source, rule, fc.tuple(argument, argument), (m, values, request) => {
    const enforcer = unlessRefused(() => enforcerWith({ r: "sub, obj", m }));
    if (!enforcer) return;
    unlessRefused(() => enforcer.add("p", values));
    unlessRefused(() => enforcer.examine(request));
    const answer = unlessRefused(() => enforcer.enforce(request));
    expect([true, false, undefined]).toContain(answer);
    if (answer !== undefined) decided++;
  });
  fc.assert(property, RUNS);
  expect(decided, "too few cases got past the parser to prove anything").toBeGreaterThan(RUNS.numRuns / 20);
});

test("a damaged model is read or refused", () => {
  const sound = modelText({ m: "g(r.sub, p.sub) && keyMatch(r.obj, p.obj)" });
  const property = fc.property(fc.nat(sound.length), fc.nat(8), soup, (at, cut, inserted) => {
    const text = sound.slice(0, at) + inserted + sound.slice(at + cut);
    unlessRefused(() => new Enforcer(parseModel(text)).enforce(["ann", "doc", "read"]));
  });
  fc.assert(property, RUNS);
});

test.each(["(", "[", "!", "-", "g(", "1?", "1**", "r.sub||"])("%s repeated does not overflow the stack", (opening) => {
  const m = `${opening.repeat(8000 / opening.length)}r.sub`;
  expect([false, undefined]).toContain(unlessRefused(() => enforcerWith({ r: "sub", m }).enforce([false])));
});
