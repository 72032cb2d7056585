import { deciding, loadOurs, loadStock } from "../harness/engines";
import { takeTurns } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { policyText, questions, shapes } from "../harness/shapes";

const RULES = 110_000;

export default async function* decide(): AsyncGenerator<Comparison> {
  for (const shape of shapes) {
    const text = policyText(shape, RULES);
    const [engine, stock] = [await loadOurs(shape, text), await loadStock(shape, text)];
    const asked = questions(shape, RULES, 100_000);
    const [ours, value] = await takeTurns(
      5,
      deciding(asked, 20_000, (args) => engine.enforce(args)),
      deciding(asked, 16, (args) => stock.enforceSync(...args)),
    );
    const measure = `Decision, 110,000 rules, ${shape.name}`;
    yield { measure, unit: "ms", ours, peer: { name: "casbin", value }, bar: { better: 1000 } };
  }
}
