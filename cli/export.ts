import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { system } from "@/lib/access/actor";
import { exportInitData } from "@/lib/casdoor/export/export-init-data";
import { replaceFile } from "./file";
import { withContext } from "./with-context";

export async function run(args: string[]): Promise<void> {
  const { secrets, output } = parseArgs({
    args,
    options: { secrets: { type: "boolean" }, output: { type: "string", short: "o" } },
  }).values;
  await withContext((ctx) =>
    exportInitData(ctx, system, { secrets }, (text) =>
      output ? replaceFile(output, text, secrets ? 0o600 : 0o666) : pipeline(text, process.stdout, { end: false }),
    ),
  );
}
