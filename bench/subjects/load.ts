import { check, loadOurs, loadStock } from "../harness/engines";
import { memoryInUse, takeTurns, type Sample } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { policyText, questions, shapes, type Question } from "../harness/shapes";

const RULES = 110_000;

function loading<T>(load: () => Promise<T>, verify: (loaded: T) => void): Sample {
  return async () => {
    // Neither side pays for collecting the other's garbage.
    memoryInUse();
    const start = performance.now();
    const loaded = await load();
    const time = performance.now() - start;
    verify(loaded);
    return time;
  };
}

export default async function* load(): AsyncGenerator<Comparison> {
  for (const shape of shapes) {
    const text = policyText(shape, RULES);
    const ask = (decide: (args: Question["args"]) => boolean): void => {
      for (const question of questions(shape, RULES, 2)) check(question, decide(question.args));
    };
    const [ours, value] = await takeTurns(
      3,
      loading(
        () => loadOurs(shape, text),
        (engine) => ask((args) => engine.enforce(args)),
      ),
      loading(
        () => loadStock(shape, text),
        (stock) => ask((args) => stock.enforceSync(...args)),
      ),
    );
    const measure = `Loading 110,000 rules, ${shape.name}`;
    yield { measure, unit: "ms", ours, peer: { name: "casbin", value }, bar: { better: 5 } };
  }
}
