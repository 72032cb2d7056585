import { drizzle, type NodePgQueryResultHKT } from "drizzle-orm/node-postgres";
import type { PgDatabase } from "drizzle-orm/pg-core";
import pg from "pg";

/** The pool or a transaction: a query takes either. */
export type Database = PgDatabase<NodePgQueryResultHKT>;

// A server may have other defaults. Dates are parsed as ISO, and a query after a lock must see what its holder wrote.
const SESSION_SETTINGS = "set datestyle = iso; set default_transaction_isolation = 'read committed'";

export function connect(url: string, onError: (error: Error) => void, max = 10): { pool: pg.Pool; db: Database } {
  const pool = new pg.Pool({
    connectionString: url,
    max,
    connectionTimeoutMillis: 10_000,
    // Otherwise a query would wait for ever on a server that vanished, as in a failover.
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    onConnect: (client) => client.query(SESSION_SETTINGS),
  });
  // Without listeners, a connection that breaks would end the process, whether idle or checked out.
  pool.on("error", () => undefined);
  pool.on("connect", (client) => client.on("error", onError));
  return { pool, db: Object.assign(databaseOn(pool), { transaction: transactionsOn(pool) }) };
}

function databaseOn(client: pg.Pool | pg.PoolClient): Database {
  return drizzle(client, { casing: "snake_case" });
}

/** Drizzle's own never returns a connection on which BEGIN failed, so each outage could shrink the pool for good. */
function transactionsOn(pool: pg.Pool): Database["transaction"] {
  // Kept, because each caches its column names.
  const databases = new WeakMap<pg.PoolClient, Database>();
  return async (work, config) => {
    const client = await pool.connect();
    try {
      const db = databases.get(client) ?? databaseOn(client);
      databases.set(client, db);
      return await db.transaction(work, config);
    } finally {
      client.release();
    }
  };
}
