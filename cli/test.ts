import { parseArgs } from "node:util";
import { EngineError } from "@/lib/engine";
import { testFiles, type FileOutcome } from "@/lib/policy-tests/test-files";
import { file } from "./file";

const options = { model: { type: "string", short: "m" }, policy: { type: "string", short: "p" } } as const;

function missing(what: string): never {
  throw new EngineError("request.invalid", `Give ${what}. Usage: gatehouse test -m MODEL -p POLICY TESTS.csv…`);
}

function failure({ file, line, name, request, expected, rule }: FileOutcome): string {
  const wrong = expected ? "expected allow, got deny" : "expected deny, got allow";
  const cause = rule ? ` by the rule ${rule.join(", ")}` : "";
  return `FAIL ${file}:${line}${name && ` ${name}`}\n     ${request.join(", ")}: ${wrong}${cause}`;
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const model = values.model ?? missing("the model with -m");
  const policy = values.policy ?? missing("the policy with -p");
  if (positionals.length === 0) missing("a file of tests");

  const outcomes = await testFiles(file(model), file(policy), positionals.map(file));
  const failed = outcomes.filter(({ allow, expected }) => allow !== expected);
  for (const outcome of failed) console.log(failure(outcome));
  console.log(`${outcomes.length - failed.length} passed, ${failed.length} failed`);
  return failed.length > 0 ? 1 : 0;
}
