import { enforceArguments } from "@/lib/casbin-command/arguments";
import { decideFromFiles } from "@/lib/casbin-command/read-files";
import { file } from "./file";

export async function run(args: string[]): Promise<void> {
  const { model, policy, request } = enforceArguments(args);
  console.log(JSON.stringify(await decideFromFiles(file(model), file(policy), request)));
}
