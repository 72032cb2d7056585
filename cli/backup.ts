import path from "node:path";
import { parseArgs } from "node:util";
import { parseConfig } from "@/lib/config";
import { backUpInstance } from "@/lib/instance/backups";
import { onlyFile, replaceFile } from "./file";

export async function run(args: string[]): Promise<void> {
  const name = onlyFile(parseArgs({ args, allowPositionals: true }).positionals);
  const config = parseConfig(process.env);
  const { secretFits } = await backUpInstance(config, (bytes) => replaceFile(name, bytes, 0o600));
  const secret = config.secret ? "GATEHOUSE_SECRET" : path.join(config.dataDir, "secret");
  if (secretFits) {
    console.log(`Wrote ${name}. Restoring it needs ${secret}, which it does not hold: keep a copy of that elsewhere.`);
  } else {
    console.error(
      `Wrote ${name}, but ${secret} is not this instance's secret. Restoring needs the one that the server runs with: keep a copy of that.`,
    );
  }
}
