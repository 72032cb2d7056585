import { startBufferWriter } from "@/lib/buffer-writer";
import type { Service } from "@/lib/services";
import { SETTINGS_CHANNEL } from "./buffer";
import { writeEntries } from "./write-entries";

/** Follows which decisions are logged, and writes them away from the requests that asked. */
export const decisionLogWriter: Service = {
  name: "decision log",
  optional: true,
  start: (ctx) =>
    startBufferWriter(ctx, {
      channel: SETTINGS_CHANNEL,
      buffer: ctx.decisionLog,
      everyMs: 200,
      write: writeEntries,
      contents: "entries",
    }),
};
