import { LRUCache } from "lru-cache";
import { blame } from "./errors";
import { Regexes } from "./functions/regex";
import { compileCondition, type Condition, type Runtime } from "./matcher/compile";
import { parseCondition } from "./matcher/parse";
import type { Model } from "./model";

/** One enforcer's runtime. Its caches are bounded, and go when the enforcer does. */
export function createRuntime(model: Model, { reach, now }: Pick<Runtime, "reach" | "now">): Runtime {
  const conditions = new LRUCache<string, Condition>({
    maxSize: 500_000,
    sizeCalculation: (_, text) => 20 + text.length,
  });
  const runtime: Runtime = {
    reach,
    now,
    regexes: new Regexes(),
    condition(text) {
      let condition = conditions.get(text);
      if (!condition) {
        try {
          condition = compileCondition(parseCondition(text, model, runtime.regexes), runtime);
        } catch (error) {
          throw blame(error, "rule.invalid");
        }
        conditions.set(text, condition);
      }
      return condition;
    },
  };
  return runtime;
}
