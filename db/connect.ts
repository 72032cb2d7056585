import { drizzle, type NodePgQueryResultHKT } from "drizzle-orm/node-postgres";
import type { PgDatabase } from "drizzle-orm/pg-core";
import pg from "pg";

/** The pool or a transaction: a query takes either. */
export type Database = PgDatabase<NodePgQueryResultHKT>;

export function connect(url: string, onError: (error: Error) => void, max = 10): { pool: pg.Pool; db: Database } {
  const pool = new pg.Pool({ connectionString: url, max, connectionTimeoutMillis: 10_000 });
  // Without listeners, a connection that breaks would end the process, whether idle or checked out.
  pool.on("error", () => undefined);
  pool.on("connect", (client) => client.on("error", onError));
  return { pool, db: drizzle(pool, { casing: "snake_case" }) };
}
