import { createHash } from "node:crypto";
import type { Actor } from "@/lib/access/actor";
import { denial, holds } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { isEngineError } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import manifest from "../../package.json";
import { enforceArguments } from "./arguments";
import { decideFromFiles, type NamedFile } from "./read-files";

// Casbin's tools take `|` or `\n` for a line break. It is one only before the start of a line: patterns have bars too.
const MODEL_BREAK = /(?<!\|)(?:\||\\n)+(?= *(?:\[(?:\w+_\w+|matchers)\]|[rpgem]\d* *=(?!=)|$))/g;
const POLICY_BREAK = /(?<!\|)(?:\||\\n)+(?= *[pg]\d* *,)/g;

function given(name: string, text: string, lineBreak: RegExp): NamedFile {
  return { name, open: () => (text.includes("\n") ? text : text.replace(lineBreak, "\n")) };
}

/** What a Casbin command-line tool would print. `-m` and `-p` are always text, never paths. */
export async function runCasbinCommand(ctx: Context, actor: Actor, args: string[]): Promise<string> {
  if (!actor.grants.some(({ orgId }) => holds(ctx, actor, { role: "admin", orgId }))) throw denial(actor);
  // Apart for each caller, so that a quick reply does not tell what someone else has asked.
  const key = createHash("sha256")
    .update(JSON.stringify([actor.name, args]))
    .digest("base64");
  const cached = ctx.commandOutputs.get(key);
  if (cached !== undefined) return cached;
  try {
    const output = `${await run(args)}\n`;
    ctx.commandOutputs.set(key, output);
    return output;
  } catch (error) {
    throw isEngineError(error) ? new Refusal("input.invalid", { field: "args", message: error.message }) : error;
  }
}

async function run([command, ...rest]: string[]): Promise<string> {
  if (command === "-v" || command === "--version") return `gatehouse ${manifest.version}`;
  if (command !== "enforce" && command !== "enforceEx") {
    throw new Refusal("input.invalid", { field: "args", message: "Start args with -v, enforce or enforceEx." });
  }
  const { model, policy, request } = enforceArguments(rest);
  const conf = given("The model's text", model, MODEL_BREAK);
  const { allow, explain } = await decideFromFiles(conf, given("The policy's text", policy, POLICY_BREAK), request);
  return JSON.stringify({ allow, explain: command === "enforceEx" ? explain : [] });
}
