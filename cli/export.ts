import { createWriteStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { system } from "@/lib/access/actor";
import { exportInitData } from "@/lib/casdoor/export/export-init-data";
import { StartupError } from "@/lib/instance/startup-error";
import { withContext } from "./with-context";

/** An earlier export stays whole until the new one is. */
async function replaceFile(file: string, text: AsyncIterable<string>, mode: number): Promise<void> {
  const partial = `${file}.${process.pid}.partial`;
  try {
    await pipeline(text, createWriteStream(partial, { flags: "wx", mode }));
    await rename(partial, file);
  } catch (cause) {
    await rm(partial, { force: true });
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new StartupError(`${file} cannot be written (${cause.message}).`, { cause });
  }
}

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
