import { createReadStream } from "node:fs";
import { enforceArguments } from "@/lib/casbin-command/arguments";
import { decideFromFiles, type NamedFile } from "@/lib/casbin-command/read-files";

function file(name: string): NamedFile {
  return { name, open: () => createReadStream(name) };
}

export async function run(args: string[]): Promise<void> {
  const { model, policy, request } = enforceArguments(args);
  console.log(JSON.stringify(await decideFromFiles(file(model), file(policy), request)));
}
