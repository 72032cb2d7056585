import { startBufferWriter } from "@/lib/buffer-writer";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import type { Service } from "@/lib/services";
import { SUBSCRIPTIONS_CHANNEL, type Noted } from "./buffer";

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

/** Writes what the buffer holds, and resolves to whether any event was lost. */
async function writeBuffered(ctx: Context): Promise<boolean> {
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
  return lost > 0;
}

/** Follows which opt-in events are wanted, and writes them away from the requests that caused them. */
export const optInEventWriter: Service = {
  name: "opt-in events",
  optional: true,
  start: (ctx) =>
    startBufferWriter(ctx, {
      channel: SUBSCRIPTIONS_CHANNEL,
      buffer: ctx.optInEvents,
      everyMs: 100,
      write: writeBuffered,
      contents: "events",
    }),
};
