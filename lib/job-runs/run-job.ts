import { and, eq, inArray, sql } from "drizzle-orm";
import type { PgUpdateSetSource } from "drizzle-orm/pg-core";
import { jobRuns, type JobRun } from "@/db/schema";
import { overridingTests } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { isRefusal, Refusal } from "@/lib/refusal";
import { starterOf } from "./actors";
import { keptUntil } from "./expiry";
import type { JobDefinition, Report } from "./job";
import type { Progress } from "./schemas";

/** A job that takes its node down with it must not go on to take them all. */
const MOST_ATTEMPTS = 3;
const SAVE_EVERY_MS = 250;

type Save = (values: PgUpdateSetSource<typeof jobRuns>) => Promise<unknown>;

/** Runs a job and stores how it ended. It throws only when the queue should bring the job back. */
export async function runJob<Input>(
  ctx: Context,
  job: JobDefinition<Input>,
  id: string,
  stopping: AbortSignal,
): Promise<void> {
  const run = await claim(ctx, id);
  if (!run) return;
  // A worker that was given up for dead may still be running. It no longer speaks for the job.
  const ours = and(eq(jobRuns.id, id), eq(jobRuns.attempts, run.attempts));
  const save: Save = (values) => ctx.db.update(jobRuns).set(values).where(ours);
  const end: Save = (values) => save({ ...values, sealedInput: null, expiresAt: keptUntil(ctx, "run") });
  const progress = progressWriter(ctx, save, stopping);

  try {
    if (run.attempts > (job.once ? 1 : MOST_ATTEMPTS) || !run.sealedInput) throw new Refusal("job.interrupted");
    const actor = await starterOf(ctx, run);
    await save({ grants: actor.grants });
    const stored = JSON.parse(await ctx.vault.open(run.sealedInput)) as { input: unknown; overridesTests?: true };
    const input = job.input.parse(stored.input);
    const starter = stored.overridesTests ? overridingTests(actor) : actor;
    const result = await job.run(ctx, starter, input, progress.report).finally(progress.stop);
    await end({ state: "done", sealedResult: await ctx.vault.seal(JSON.stringify(result)) });
  } catch (error) {
    if (stopping.aborted && !isRefusal(error)) {
      await save({ state: "queued", progress: null });
      throw error;
    }
    const { code, message } = isRefusal(error) ? error : unexpected(ctx, run, error);
    // A message may quote a user's file, and jsonb holds neither NUL nor half a character.
    await end({ state: "failed", error: { code, message: message.replace(/[\0\p{Surrogate}]/gu, "\uFFFD") } });
  }
}

async function claim(ctx: Context, id: string): Promise<JobRun | undefined> {
  const [run] = await ctx.db
    .update(jobRuns)
    .set({ state: "running", progress: null, attempts: sql`${jobRuns.attempts} + 1` })
    .where(and(eq(jobRuns.id, id), inArray(jobRuns.state, ["queued", "running"])))
    .returning();
  return run;
}

function unexpected(ctx: Context, { id, name }: JobRun, err: unknown): Refusal {
  ctx.log.error({ err, job: id, name }, "A job failed");
  return new Refusal("server.error", { message: `Something went wrong on the server. Look for ${id} in its log.` });
}

/** Stores the latest report a few times a second. The work never waits for it, since it may hold a connection. */
function progressWriter(ctx: Context, save: Save, stopping: AbortSignal): { report: Report; stop(): Promise<void> } {
  let latest: Progress | undefined;
  let timer: NodeJS.Timeout | undefined;
  let writing: Promise<unknown> = Promise.resolve();

  function write(): void {
    writing = writing
      .then(() => {
        timer = undefined;
        return save({ progress: latest });
      })
      .catch((err: unknown) => ctx.log.warn({ err }, "A job's progress was not stored"));
  }

  return {
    report(progress) {
      stopping.throwIfAborted();
      latest = progress;
      timer ??= setTimeout(write, SAVE_EVERY_MS);
    },
    async stop() {
      clearTimeout(timer);
      await writing;
    },
  };
}
