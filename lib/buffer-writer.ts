import type { Context } from "./context";
import type { RunningService } from "./services";

/** Makes up for a reading that failed. */
const REFRESH_EVERY_MS = 60_000;
const UNHEALTHY_MS = 60_000;

interface BufferWriter {
  /** Where a change to the buffer's settings is announced. */
  channel: string;
  buffer: { refresh(): Promise<void> };
  everyMs: number;
  /** Writes what waits, and resolves to whether any of it was lost. Never rejects. */
  write(ctx: Context): Promise<boolean>;
  /** What the buffer holds, for its health line. */
  contents: string;
}

/** Keeps a buffer's settings current and empties it on a timer, so that no request waits for the write. */
export async function startBufferWriter(ctx: Context, writer: BufferWriter): Promise<RunningService> {
  const refresh = (): void => void writer.buffer.refresh();
  const unlisten = ctx.notifications.listen(writer.channel, { onMessage: refresh, onListening: refresh });
  await writer.buffer.refresh();

  let writing: Promise<void> | undefined;
  let lostAt = -Infinity;
  async function write(): Promise<void> {
    if (await writer.write(ctx)) lostAt = ctx.now().getTime();
    writing = undefined;
  }
  const timers = [
    setInterval(() => void (writing ??= write()), writer.everyMs).unref(),
    setInterval(refresh, REFRESH_EVERY_MS).unref(),
  ];

  return {
    health: () =>
      ctx.now().getTime() - lostAt < UNHEALTHY_MS
        ? { ok: false, detail: `Some ${writer.contents} were dropped in the last minute.` }
        : { ok: true },
    async stop() {
      unlisten();
      timers.forEach(clearInterval);
      await writing;
      await write();
    },
  };
}
