import { parseArgs } from "node:util";
import { EngineError } from "@/lib/engine";
import { errorCode } from "@/lib/instance/startup-error";

export interface EnforceArguments {
  model: string;
  policy: string;
  request: string[];
}

const options = { model: { type: "string", short: "m" }, policy: { type: "string", short: "p" } } as const;

function badArguments(cause: string): never {
  throw new EngineError("request.invalid", `${cause} Usage: enforce -m MODEL -p POLICY ARG…`);
}

/** What follows `enforce`. Throws an `EngineError`. */
export function enforceArguments(args: string[]): EnforceArguments {
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
    return {
      model: values.model ?? badArguments("Give the model with -m."),
      policy: values.policy ?? badArguments("Give the policy with -p."),
      request: positionals,
    };
  } catch (error) {
    const code = errorCode(error);
    if (code === "ERR_PARSE_ARGS_INVALID_OPTION_VALUE") badArguments("-m and -p each need a value.");
    if (code === "ERR_PARSE_ARGS_UNKNOWN_OPTION") {
      badArguments("The only options are -m and -p. Put -- before a request with a value that starts with a dash.");
    }
    throw error;
  }
}
