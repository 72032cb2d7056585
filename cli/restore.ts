import { parseArgs } from "node:util";
import { parseConfig } from "@/lib/config";
import { restoreInstance } from "@/lib/instance/backups";
import { file, onlyFile } from "./file";

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({
    args,
    options: { "new-secret": { type: "boolean" } },
    allowPositionals: true,
  });
  const backup = file(onlyFile(positionals));
  const { takenAt, rows, jobs, leftOut } = await restoreInstance(parseConfig(process.env), backup, {
    newSecret: values["new-secret"],
  });
  if (leftOut.length > 0) console.error(`Left out tables that are not Gatehouse's: ${leftOut.join(", ")}.`);
  console.log(`Restored the instance as of ${takenAt} (rows: ${rows}, queued jobs: ${jobs}). It is ready to start.`);
}
