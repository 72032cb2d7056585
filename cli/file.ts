import { createReadStream, createWriteStream, lstatSync, type ReadStream } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { StartupError } from "@/lib/instance/startup-error";

export function file(name: string): { name: string; open(): ReadStream } {
  return { name, open: () => createReadStream(name) };
}

export function onlyFile([name, ...more]: string[]): string {
  if (!name || more.length > 0) throw Object.assign(new Error("Name one file"), { code: "ERR_PARSE_ARGS" });
  return name;
}

/** An earlier file of that name stays whole until the new one is. */
export async function replaceFile(name: string, content: AsyncIterable<string | Buffer>, mode: number): Promise<void> {
  const partial = `${name}.${process.pid}.partial`;
  try {
    // Renaming would replace a device or a link, where writing to it was meant.
    if (lstatSync(name, { throwIfNoEntry: false })?.isFile() === false) {
      throw new StartupError(`${name} is a folder, link or device; name a plain file.`);
    }
    await pipeline(content, createWriteStream(partial, { flags: "wx", mode, flush: true }));
    await rename(partial, name);
  } catch (cause) {
    await rm(partial, { force: true }).catch(() => {});
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new StartupError(`${name} cannot be written (${cause.message}).`, { cause });
  }
}
