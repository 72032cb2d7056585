import { and, eq, gt } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { jobFileChunks, jobFiles } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { actorId } from "./actors";
import { keptUntil } from "./expiry";

const CHUNK_BYTES = 512 * 1024;

export type FileContent = AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>;

export interface StoredFile {
  size: number;
  /** Inside a transaction, pass it. `onRead` hears how many bytes have been taken so far. */
  read(options?: { db?: Database; onRead?: (bytes: number) => void }): AsyncGenerator<Buffer>;
}

async function* inChunks(content: FileContent): AsyncGenerator<Buffer> {
  let parts: Uint8Array[] = [];
  let size = 0;
  for await (const part of content) {
    const bytes = typeof part === "string" ? Buffer.from(part) : part;
    parts.push(bytes);
    if ((size += bytes.length) < CHUNK_BYTES) continue;
    yield Buffer.concat(parts);
    [parts, size] = [[], 0];
  }
  if (size > 0) yield Buffer.concat(parts);
}

/** Stores a file, encrypted, and returns its id. No connection is held between chunks, so `content` may be slow. */
export async function saveFile(ctx: Context, actor: Actor, content: FileContent): Promise<string> {
  const file = { actorId: actorId(actor), expiresAt: keptUntil(ctx, "file") };
  const { id } = only(await ctx.db.insert(jobFiles).values(file).returning());
  try {
    let size = 0;
    for await (const chunk of inChunks(content)) {
      const sealedBytes = ctx.vault.sealBytes(chunk, `${id}/${size}`);
      await ctx.db.insert(jobFileChunks).values({ fileId: id, start: size, sealedBytes });
      size += chunk.length;
    }
    await ctx.db
      .update(jobFiles)
      .set({ size, expiresAt: keptUntil(ctx, "file") })
      .where(eq(jobFiles.id, id));
    return id;
  } catch (error) {
    await ctx.db.delete(jobFiles).where(eq(jobFiles.id, id));
    throw error;
  }
}

/** A file that this actor uploaded or saved. */
export function getFile(ctx: Context, actor: Actor, id: string): Promise<StoredFile> {
  return openFile(ctx, actorId(actor), id);
}

export async function openFile(ctx: Context, ownerId: string | null, id: string): Promise<StoredFile> {
  const [file] = await ctx.db
    .select()
    .from(jobFiles)
    .where(and(eq(jobFiles.id, id), gt(jobFiles.expiresAt, ctx.now())));
  if (!file || file.size === null || file.actorId !== ownerId) throw new Refusal("job.file_gone");
  const { size } = file;
  return {
    size,
    async *read({ db = ctx.db, onRead } = {}) {
      for (let start = 0; start < size;) {
        const [chunk] = await db
          .select()
          .from(jobFileChunks)
          .where(and(eq(jobFileChunks.fileId, id), eq(jobFileChunks.start, start)));
        // A file that was pruned meanwhile must not pass for a shorter one.
        if (!chunk) throw new Refusal("job.file_gone");
        const bytes = ctx.vault.openBytes(chunk.sealedBytes, `${id}/${start}`);
        yield bytes;
        start += bytes.length;
        onRead?.(start);
      }
    },
  };
}
