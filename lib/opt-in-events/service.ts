import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import type { Service } from "@/lib/services";
import { SUBSCRIPTIONS_CHANNEL, type Noted } from "./buffer";

const WRITE_EVERY_MS = 100;
/** Makes up for a reading that failed. */
const REFRESH_EVERY_MS = 60_000;
const UNHEALTHY_MS = 60_000;

/** A change has one actor, and an organization deleted meanwhile must not take another's events with it. */
function batches(noted: Noted[]): Iterable<[Noted, ...Noted[]]> {
  const found = new Map<string, [Noted, ...Noted[]]>();
  for (const entry of noted) {
    const key = JSON.stringify([entry.details.object.orgId, entry.actor.kind, entry.actor.name, entry.actor.ip]);
    const batch = found.get(key);
    if (batch) batch.push(entry);
    else found.set(key, [entry]);
  }
  return found.values();
}

/** Writes what the buffer holds, and resolves to how many events were lost. */
async function writeBuffered(ctx: Context): Promise<number> {
  const { noted, dropped } = ctx.optInEvents.take();
  if (dropped > 0) ctx.log.warn({ dropped }, "Opt-in events came faster than they could be written");
  let lost = dropped;
  for (const batch of batches(noted)) {
    await change(ctx, batch[0].actor, async (_tx, record) => {
      for (const { event, details } of batch) record(event, details);
    }).catch((err: unknown) => {
      lost += batch.length;
      ctx.log.warn({ err, dropped: batch.length }, "Opt-in events could not be written");
    });
  }
  return lost;
}

/** Follows which opt-in events are wanted, and writes them away from the requests that caused them. */
export const optInEventWriter: Service = {
  name: "opt-in events",
  optional: true,
  async start(ctx) {
    const refresh = (): void => void ctx.optInEvents.refresh();
    const unlisten = ctx.notifications.listen(SUBSCRIPTIONS_CHANNEL, { onMessage: refresh, onListening: refresh });
    await ctx.optInEvents.refresh();

    let writing: Promise<void> | undefined;
    let lostAt = -Infinity;
    async function write(): Promise<void> {
      if ((await writeBuffered(ctx)) > 0) lostAt = ctx.now().getTime();
      writing = undefined;
    }
    const timers = [
      setInterval(() => void (writing ??= write()), WRITE_EVERY_MS).unref(),
      setInterval(refresh, REFRESH_EVERY_MS).unref(),
    ];

    return {
      health: () =>
        ctx.now().getTime() - lostAt < UNHEALTHY_MS
          ? { ok: false, detail: "Some events were dropped in the last minute." }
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
