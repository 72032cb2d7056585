import { createRequire } from "node:module";
import type * as Casbin from "casbin";
import { Enforcer, parseModel } from "@/lib/engine";
import { readPolicyFile } from "@/lib/engine/policy-file";
import type { Sample } from "./measure";
import type { Question, Shape } from "./shapes";

// Its CommonJS build, which is the one that Node's `require` gives an application.
const casbin = createRequire(import.meta.url)("casbin") as typeof Casbin;

export async function loadOurs(shape: Shape, text: string): Promise<Enforcer> {
  const enforcer = new Enforcer(parseModel(shape.model));
  await enforcer.load(readPolicyFile(text, enforcer.model));
  return enforcer;
}

export function loadStock(shape: Shape, text: string): Promise<Casbin.Enforcer> {
  return casbin.newEnforcer(casbin.newModelFromString(shape.model), new casbin.StringAdapter(text));
}

export function check({ args, allow }: Question, answer: boolean): void {
  if (answer !== allow) throw new Error(`${args.join(", ")} was answered ${answer}.`);
}

/** Each sample is the milliseconds a decision takes, over the next `count` questions. */
export function deciding(all: Question[], count: number, decide: (args: Question["args"]) => boolean): Sample {
  let next = 0;
  return () => {
    const batch = all.slice(next, next + count);
    next = (next + count) % all.length;
    const start = performance.now();
    for (const question of batch) check(question, decide(question.args));
    return (performance.now() - start) / batch.length;
  };
}
