import { parseArgs } from "node:util";
import { issueRecoveryLinks } from "@/lib/owner-recovery/recovery-link";
import { isRefusal } from "@/lib/refusal";
import { withContext } from "./with-context";

export async function run(args: string[]): Promise<number> {
  const [verb, email, ...rest] = parseArgs({ args, allowPositionals: true }).positionals;
  if (verb !== "recover" || !email || rest.length > 0) {
    console.error("Usage: gatehouse admin recover EMAIL");
    return 2;
  }
  try {
    for (const { owner, url } of await withContext((ctx) => issueRecoveryLinks(ctx, email))) {
      console.error(`Open this link within an hour to recover ${owner}. It works once, while Gatehouse is running.`);
      console.log(url);
    }
    return 0;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    console.error(error.message);
    return 1;
  }
}
