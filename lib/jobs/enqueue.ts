import { sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import type { Task } from "./task";

export interface JobOptions {
  runAt?: Date;
  /** Replaces any waiting job that has the same key. */
  key?: string;
  /** Jobs of one group get only a share of their lane: see shares.ts. */
  group?: string;
  /** Jobs of one series run one at a time, across all nodes. */
  series?: string;
}

/** Queues a job in the caller's transaction: it starts when that commits, and never if it rolls back. */
export async function enqueue<Payload>(
  tx: Database,
  task: Task<Payload>,
  payload: NoInfer<Payload>,
  options: JobOptions = {},
): Promise<void> {
  await enqueueAll(tx, task, [{ payload, ...options }]);
}

/** The same for any number of jobs, in one statement. */
export async function enqueueAll<Payload>(
  tx: Database,
  task: Task<Payload>,
  jobs: (JobOptions & { payload: NoInfer<Payload> })[],
): Promise<void> {
  if (jobs.length === 0) return;
  const specs = jobs.map(({ payload, runAt, key, group, series }) => ({
    identifier: task.name,
    // As text, so that PostgreSQL does not decode a payload's strings, which may hold what it refuses.
    payload: JSON.stringify(payload),
    queue_name: series,
    run_at: runAt,
    max_attempts: task.attempts,
    job_key: key,
    flags: group && [group],
  }));
  await tx.execute(sql`
    select count(*) from graphile_worker.add_jobs(array(
      select (identifier, payload::json, queue_name, run_at, max_attempts, job_key, null, flags)::graphile_worker.job_spec
      from json_to_recordset(${JSON.stringify(specs)}::json)
        as (identifier text, payload text, queue_name text, run_at timestamptz, max_attempts int, job_key text, flags text[])
    ))`);
}
