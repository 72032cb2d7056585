import { expect, test } from "vitest";
import { Enforcer, parseModel } from "@/lib/engine";
import { modelText } from "@/test/policy";
import { explainRules } from "./explain-rules";

function enforcerOf(model, ...lines) {
  const enforcer = new Enforcer(parseModel(modelText(model)));
  for (const [ptype, ...values] of lines.map((line) => line.split(", "))) enforcer.add(ptype, values);
  return enforcer;
}

test("misses are the rules that fail one term, nearest first, even beside a superuser's alternative", async () => {
  const enforcer = enforcerOf(
    { m: 'g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act || r.sub == "root"' },
    ...["p, chief, doc, write", "p, chief, sheet, read", "p, editor, doc, read", "g, ana, editor"],
  );
  const { misses } = await explainRules(enforcer, ["ana", "doc", "write"]);
  expect(misses.map(({ reason }) => reason)).toEqual([
    "The rule “editor, doc, read” fails r.act == p.act: the rule has “read”, and the request has “write”.",
    "The rule “chief, doc, write” fails g(r.sub, p.sub): ana does not hold chief.",
  ]);
  expect(await explainRules(enforcer, ["root", "doc", "burn"])).toMatchObject({
    allow: true,
    ground: null,
    reason: 'The matcher allows this whatever the rule, because r.sub == "root".',
  });
});

test("a condition on attributes is quoted, and one the decision never reached cannot spoil it", async () => {
  const enforcer = enforcerOf(
    { p: "when, obj, act", m: "r.obj == p.obj && r.act == p.act && eval(p.when)" },
    ...["p, r.sub.age >= 18, bar, enter", "p, r.sub.licence == true, car, drive"],
  );
  const { allow, misses } = await explainRules(enforcer, [{ age: 16 }, "bar", "enter"]);
  expect(allow).toBe(false);
  expect(misses).toMatchObject([
    { term: "eval(p.when)", reason: expect.stringContaining("“r.sub.age >= 18” is false") },
  ]);
  await expect(explainRules(enforcer, ["ana", "bar"])).rejects.toMatchObject({ code: "input.invalid" });
});
