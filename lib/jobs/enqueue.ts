import { sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import type { Task } from "./task";

export interface JobOptions {
  runAt?: Date;
  /** Replaces any waiting job that has the same key. */
  key?: string;
}

/** Queues a job in the caller's transaction: it starts when that commits, and never if it rolls back. */
export async function enqueue<Payload>(
  tx: Database,
  task: Task<Payload>,
  payload: NoInfer<Payload>,
  { runAt, key }: JobOptions = {},
): Promise<void> {
  await tx.execute(sql`
    select from graphile_worker.add_job(
      ${task.name},
      ${JSON.stringify(payload)}::json,
      run_at => ${runAt ?? null},
      max_attempts => ${task.attempts},
      job_key => ${key ?? null}
    )`);
}
