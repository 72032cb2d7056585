import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Action, Resource } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { defineTask, type Task } from "@/lib/jobs/task";
import { runJob } from "./run-job";
import type { JobResult, Progress } from "./schemas";

/** Cheap, and safe inside a transaction. It throws when the node is stopping, so that another can take the job. */
export type Report = (progress: Progress) => void;

export interface JobDefinition<Input = unknown> {
  /** Stored with each run, so it never changes. */
  name: string;
  /** Input is stored as JSON, and parsed when the job runs. */
  input: z.ZodType<Input>;
  /** For a job that takes a file: the right needed to upload one. */
  upload?: { resource: Resource; action: Action };
  /** An interrupted job starts again from the beginning. Set this where that would do harm, and it fails instead. */
  once?: boolean;
  /** Authorizes like any operation. A refusal becomes the job's error. */
  run(ctx: Context, actor: Actor, input: Input, report: Report): Promise<JobResult>;
}

export interface Job<Input = unknown> extends JobDefinition<Input> {
  task: Task<{ id: string }>;
}

/** Add the job to `registry.ts` as well, or no worker takes it. */
export function defineJob<Input>(definition: JobDefinition<Input>): Job<Input> {
  const task = defineTask({
    name: `job:${definition.name}`,
    payload: z.object({ id: z.string() }),
    // The queue only brings a run back until its end is stored. `runJob` decides when to give up.
    attempts: 25,
    run: (ctx, { id }, signal) => runJob(ctx, definition, id, signal),
  });
  return { ...definition, task };
}
