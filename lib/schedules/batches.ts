import { sql, type SQL } from "drizzle-orm";
import type { PgTable } from "drizzle-orm/pg-core";
import type { Database } from "@/db/connect";

/** Few enough rows that no lock is held for long. */
export const BATCH = 1000;

/** Repeats `step`, which handles up to BATCH rows and says how many, until none are left. Resolves to the total. */
export async function inBatches(step: () => Promise<number>, signal?: AbortSignal): Promise<number> {
  let total = 0;
  for (;;) {
    signal?.throwIfAborted();
    const handled = await step();
    total += handled;
    if (handled < BATCH) return total;
  }
}

/** Deletes up to BATCH rows. One that is in use is left for the next run. */
export async function deleteBatch(db: Database, table: PgTable, which: SQL | undefined): Promise<number> {
  const batch = sql`select ctid from ${table} where ${which} limit ${BATCH} for update skip locked`;
  const { rowCount } = await db.delete(table).where(sql`ctid = any(array(${batch}))`);
  return rowCount ?? 0;
}
