import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { Enforcer, parseModel } from "@/lib/engine";

/** The enforcer that guards Gatehouse itself, from the static rules shipped in db/. */
export async function loadConsoleEnforcer(packageRoot: string): Promise<Enforcer> {
  const read = (file: string): Promise<string> => readFile(join(packageRoot, "db", file), "utf8");
  const enforcer = new Enforcer(parseModel(await read("console-model.conf")));
  const options = { trim: true, comment: "#", skip_empty_lines: true, relax_column_count: true };
  for (const [ptype = "", ...values] of parse(await read("console-policy.csv"), options)) enforcer.add(ptype, values);
  return enforcer;
}
