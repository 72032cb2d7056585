import { expect, test } from "vitest";
import { policyWorld } from "@/test/policy";
import { randomEdit, rollDice } from "@/test/random-edits";
import { MODEL_TEXTS, NAMES, RESOURCES, SCOPES } from "@/test/random-policy";
import { loadPolicy } from "./load-policy";
import { answer, select } from "./select";

function everyAnswer(policy) {
  const requests = ["acme", "apex", "group:acme"]
    .flatMap((org) => NAMES.map((name) => `${org}/${name}`))
    .flatMap((sub) => [[sub], ...SCOPES.map((scope) => [sub, scope])])
    .flatMap((start) => RESOURCES.map((resource) => [...start, resource, "read"]));
  const selectors = [
    { kind: "all" },
    ...RESOURCES.map((resource) => ({ kind: "resource", resource })),
    ...NAMES.filter((name) => policy.permissions.named(name)).map((name) => ({ kind: "permission", name })),
  ];
  return selectors.map((selector) => {
    const selection = select(policy, selector);
    const granted = requests.flatMap((request) =>
      answer(policy, selection, request, 0).flatMap((yes, group) => (yes ? `${request} by ${group}` : [])),
    );
    return { selector, revision: policy.revision, labels: selection.groups.map(({ label }) => label), granted };
  });
}

test.each([1, 2, 3])("a policy edited in place answers like a freshly loaded one (seed %i)", async (seed) => {
  const w = await policyWorld();
  await w.model("first", MODEL_TEXTS[0]);
  await w.model("second", MODEL_TEXTS[2]);
  const lagging = await w.addNode();
  const held = ({ ctx }) => ctx.policies.read(w.org.id, 0, (policy) => policy);
  const first = [await held(w), await held(lagging)];
  let granted = 0;

  for (const [step, rolls] of rollDice(seed, 120).entries()) {
    await randomEdit(w, rolls);
    const fresh = everyAnswer(await loadPolicy(w.ctx.db, w.org.id, Date.now));
    expect(everyAnswer(await held(w)), `step ${step}`).toEqual(fresh);
    if (step % 10 === 9) expect(everyAnswer(await held(lagging)), `step ${step}, lagging`).toEqual(fresh);
    granted += fresh[0].granted.length;
  }
  expect(granted).toBeGreaterThan(0);
  expect(await held(w)).toBe(first[0]);
  expect(await held(lagging)).toBe(first[1]);
});
