import type { Service } from "@/lib/services";
import { SETTINGS_CHANNEL } from "./buffer";
import { writeEntries } from "./write-entries";

const WRITE_EVERY_MS = 200;
/** Makes up for a reading that failed. */
const REFRESH_EVERY_MS = 60_000;
const UNHEALTHY_MS = 60_000;

/** Follows which decisions are logged, and writes them away from the requests that asked. */
export const decisionLogWriter: Service = {
  name: "decision log",
  optional: true,
  async start(ctx) {
    const refresh = (): void => void ctx.decisionLog.refresh();
    const unlisten = ctx.notifications.listen(SETTINGS_CHANNEL, { onMessage: refresh, onListening: refresh });
    await ctx.decisionLog.refresh();

    let writing: Promise<void> | undefined;
    let lostAt = -Infinity;
    async function write(): Promise<void> {
      if (await writeEntries(ctx)) lostAt = ctx.now().getTime();
      writing = undefined;
    }
    const timers = [
      setInterval(() => void (writing ??= write()), WRITE_EVERY_MS).unref(),
      setInterval(refresh, REFRESH_EVERY_MS).unref(),
    ];

    return {
      health: () =>
        ctx.now().getTime() - lostAt < UNHEALTHY_MS
          ? { ok: false, detail: "Some entries were dropped in the last minute." }
          : { ok: true },
      async stop() {
        unlisten();
        timers.forEach(clearInterval);
        await writing;
        await write();
      },
    };
  },
};
