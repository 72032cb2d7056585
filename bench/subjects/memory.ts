import assert from "node:assert/strict";
import { check, loadOurs } from "../harness/engines";
import { memoryInUse } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { policyText, questions, shapes, type Shape } from "../harness/shapes";

const RULES = 110_000;

/** After use, so that whatever the engine builds on demand is counted. */
async function bytesPerRule(shape: Shape): Promise<number> {
  const file = Buffer.from(policyText(shape, RULES));
  const before = memoryInUse();
  const engine = await loadOurs(shape, file.toString());
  questions(shape, RULES, 100_000).forEach((question) => check(question, engine.enforce(question.args)));
  const bytes = memoryInUse() - before;
  // Both are used here, so neither was collected before it was counted.
  assert.equal(engine.size, file.toString().split("\n").length);
  return bytes / RULES;
}

export default async function* memory(): AsyncGenerator<Comparison> {
  for (const shape of shapes) {
    const measure = `Memory for a rule, ${shape.name}`;
    const ours = await bytesPerRule(shape);
    yield { measure, unit: "bytes", ours, peer: { name: "budget", value: 500 }, bar: { costs: 1 } };
  }
}
