import { lt, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { jobWorkers } from "@/db/schema";

export const HEARTBEAT_MS = 10_000;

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
      .where(lt(jobWorkers.seenAt, sql`now() - ${4 * HEARTBEAT_MS} * interval '1 millisecond'`))
      .returning();
    for (const { id } of silent) await tx.execute(sql`select graphile_worker.force_unlock_workers(array[${id}])`);
  });
}
