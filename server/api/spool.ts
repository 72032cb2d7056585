import { randomUUID } from "node:crypto";
import { open, unlink, type FileHandle } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Readable } from "node:stream";

/**
 * Copies a stream to disk and gives it back to be read, so that a slow client holds no database connection or lock.
 * The file has no name, and is gone once the result is read to its end or destroyed.
 */
export async function spool(source: AsyncIterable<Uint8Array | string>): Promise<Readable> {
  const path = join(tmpdir(), `gatehouse-${randomUUID()}`);
  const file: FileHandle = await open(path, "wx+", 0o600);
  try {
    await unlink(path);
    for await (const chunk of source) await file.appendFile(chunk);
    return file.createReadStream({ start: 0 });
  } catch (error) {
    await file.close();
    throw error;
  }
}
