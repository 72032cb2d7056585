import { expect, test } from "vitest";
import { isEngineError, parseModel } from "./index";
import { effects, modelText } from "./test-models";

const plain = modelText({ m: "r.sub == p.sub" });

test("a model says what it declares, however it was saved", () => {
  const text = modelText({ p: "sub, obj, eft ; note", g: "_,_,_", e: effects.both, m: "r.sub == p.sub \\\n && true" });
  expect(parseModel(`\uFEFF${text.replaceAll("\n", "\r\n")}`)).toMatchObject({
    request: ["sub", "obj", "act"],
    policy: ["sub", "obj", "eft"],
    roles: [
      { name: "g", arity: 3 },
      { name: "g2", arity: 2 },
    ],
    effect: "allow-and-deny",
  });
});

test.each([
  ["r = sub", 1, "starts with a section"],
  [plain.replace("[matchers]", "[matcher]"), 10, "not a section"],
  [plain.replace(/\nm = .*/, ""), undefined, "Add one under [matchers]"],
  [`${plain}\n && r.obj == p.obj`, 12, "end it with \\"],
  [`${plain}\nm = true`, 12, "defined twice"],
  [modelText({ r: "sub obj", m: "true" }), 2, "not a field name"],
  [modelText({ p: "sub, sub", m: "true" }), 4, "two fields called sub"],
  [modelText({ g: "_", m: "true" }), 6, 'Write "g = _, _"'],
  [modelText({ e: "any(p.eft)", m: "true" }), 9, "not one of Casbin's"],
  [modelText({ m: "r.user == p.sub" }), 11, "r.user is not declared. The fields are sub, obj, act."],
  [modelText({ m: "g(r.sub, p.sub, r.obj)" }), 11, "declared with 2 values but called with 3"],
  [modelText({ m: "g3(r.sub, p.sub)" }), 11, 'Add "g3 = _, _"'],
  [modelText({ m: "keyMatch(r.obj)" }), 11, "takes 2 values"],
  [modelText({ m: "r.sub == p.sub &&" }), 11, "Expected a value after &&"],
  ["#".repeat(70_000), undefined, "65536 characters"],
])("a broken model is refused with line and cause (%#)", (text, line, cause) => {
  const error = expect.objectContaining({ code: "model.invalid", line, message: expect.stringContaining(cause) });
  expect(() => parseModel(text)).toThrow(error);
});

test("an engine error is known by its shape, so one from another bundle counts", () => {
  expect(isEngineError(Object.assign(new Error("x"), { name: "EngineError", code: "model.invalid" }))).toBe(true);
  expect(isEngineError(new Error("x"))).toBe(false);
});

test.each([
  ["g(r.sub, p.sub) && p.obj == r.obj && r.act == p.act", ["sub", "obj", "act"]],
  ["keyMatch2(r.obj, p.obj) && r.sub.Name == p.sub", ["sub", "obj"]],
  ["r.sub == p.sub && r.obj == p.obj || r.sub == 'root'", ["sub", "obj"]],
  ["r.obj == p.obj && (r.act == p.act || p.act == '*')", ["obj", "act"]],
  ["r.sub == p.sub && r.obj == p.obj || r.act == p.act && r.obj == p.obj", ["obj"]],
  ["eval(p.sub) && r.obj == p.obj", ["obj"]],
  ["r.sub == p.sub || r.obj == p.obj", []],
  ["!(r.sub == p.sub)", []],
  ["r.act == 'a' ? r.sub == p.sub : true", []],
  ["keyMatch(p.obj, r.obj)", []],
])("%s is looked up by %j", (m, columns) => {
  const indexed = columns.length > 0;
  const reason = expect.stringContaining(indexed ? "looked up by" : "tries every rule");
  expect(parseModel(modelText({ m })).indexing).toEqual({ indexed, columns, reason });
});
