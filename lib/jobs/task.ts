import type { z } from "zod";
import type { Context } from "@/lib/context";

/** A kind of background work. It runs at least once, so running it twice must do no harm. */
export interface Task<Payload = unknown> {
  /** Stored with each job, so it never changes. */
  name: string;
  /** Parsed before each run, because another version may have queued the job. */
  payload: z.ZodType<Payload>;
  /**
   * How often a run that throws is tried. The queue waits e^n seconds after the nth failure; a task that needs
   * another schedule catches its error, and queues itself with `runAt`.
   */
  attempts: number;
  /** `signal` aborts when the server is stopping. */
  run(ctx: Context, payload: Payload, signal: AbortSignal): Promise<void>;
}

export function defineTask<Payload>(task: Task<Payload>): Task<Payload> {
  return task;
}
