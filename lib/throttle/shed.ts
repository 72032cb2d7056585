import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";

/** A fraction of a second's work for the pool. */
export const MAX_WAITING_QUERIES = 256;

/**
 * Turns a visitor away, before their first query, while the line for the database is long. Throttles cannot: they
 * count in the database. The queries that keep decisions current wait in the same line.
 */
export function shedIfBusy({ pool }: Context): void {
  if (pool.waitingCount >= MAX_WAITING_QUERIES) throw new Refusal("server.busy", { retryAfterSeconds: 2 });
}
