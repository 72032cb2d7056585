import { lt, sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { jobWorkers } from "@/db/schema";

export const HEARTBEAT_MS = 5000;

const beatsAgo = (beats: number): SQL => sql`now() - ${beats * HEARTBEAT_MS} * interval '1 millisecond'`;

/**
 * Says that this worker pool is alive, and frees the jobs of any that has missed four beats. Left to itself, the
 * queue keeps a killed worker's jobs locked for four hours. Only the database's clock is used, so nodes may disagree.
 */
export async function beat(db: Database, poolId: string): Promise<void> {
  await db
    .insert(jobWorkers)
    .values({ id: poolId })
    .onConflictDoUpdate({ target: jobWorkers.id, set: { seenAt: sql`now()` } });

  await db.transaction(async (tx) => {
    const silent = await tx
      .delete(jobWorkers)
      .where(lt(jobWorkers.seenAt, beatsAgo(4)))
      .returning();
    for (const { id } of silent) await tx.execute(sql`select graphile_worker.force_unlock_workers(array[${id}])`);
  });

  // Around an outage, a pool can take a job and die before any of its beats is recorded.
  await db.execute(sql`
    select graphile_worker.force_unlock_workers(array_agg(distinct locked_by)) from graphile_worker.jobs
    where locked_at < ${beatsAgo(4)} and locked_by not in (select id from ${jobWorkers})
    having count(*) > 0`);
}

/** How many jobs this pool has had locked for more than a beat. */
export function longHeldJobs(db: Database, poolId: string): Promise<number> {
  return db.$count(sql`graphile_worker.jobs`, sql`locked_by = ${poolId} and locked_at < ${beatsAgo(1)}`);
}
