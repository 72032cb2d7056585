import path from "node:path";
import { readMigrationFiles, type MigrationMeta } from "drizzle-orm/migrator";
import { drizzle } from "drizzle-orm/node-postgres";
import { migrate as migrateSchema } from "drizzle-orm/node-postgres/migrator";
import { Logger, runMigrations as migrateQueue } from "graphile-worker";
import pg from "pg";
import { StartupError } from "./startup-error";

/** Opens a pool fit for `migrate`. A lost connection fails the query that needs it, not the process. */
export function migrationPool(url: string): pg.Pool {
  const ignore = (): void => {};
  return new pg.Pool({ connectionString: url, max: 2, connectionTimeoutMillis: 10_000 })
    .on("error", ignore)
    .on("connect", (client) => client.on("error", ignore));
}

const folderIn = (packageRoot: string) => ({ migrationsFolder: path.join(packageRoot, "db", "migrations") });

export function knownMigrations(packageRoot: string): MigrationMeta[] {
  return readMigrationFiles(folderIn(packageRoot));
}

/** Brings our tables and the job queue's up to date. Needs two connections. */
export async function migrate(pool: pg.Pool, packageRoot: string): Promise<void> {
  await whileMigrating(pool, async (client) => {
    await appliedMigrations(client, packageRoot);
    await migrateDependencies(pool, client);
    await migrateSchema(drizzle(client), folderIn(packageRoot));
  });
}

export const MIGRATION_LOCK = "hashtext('gatehouse.migrate')";

/** Nodes that start together take turns, and wait for a restore. */
export async function whileMigrating<T>(pool: pg.Pool, work: (client: pg.PoolClient) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  try {
    await requireSupportedServer(client);
    await client.query(`select pg_advisory_lock(${MIGRATION_LOCK})`);
    return await work(client);
  } finally {
    // Closing the connection gives up the lock, whatever state a failure left it in.
    client.release(true);
  }
}

/** The job queue goes first: if it refuses a schema newer than its own, nothing has changed yet. */
export async function migrateDependencies(pool: pg.Pool, client: pg.ClientBase): Promise<void> {
  await migrateQueue({ pgPool: pool, logger: new Logger(() => () => {}) });
  // It ships with PostgreSQL, and a database's owner may add it. Drizzle's schema cannot ask for one.
  await client.query("create extension if not exists pg_trgm");
}

export async function requireSupportedServer(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "select current_setting('server_version_num')::int / 10000 as major, current_setting('server_encoding') as encoding",
  );
  for (const { major, encoding } of rows) {
    if (major < 15) throw new StartupError(`The database runs PostgreSQL ${major}; upgrade it to 15 or later.`);
    if (encoding !== "UTF8") {
      throw new StartupError(`The database's encoding is ${encoding}; create one with ENCODING 'UTF8' and use that.`);
    }
  }
}

/** In order. Refuses a database that has had any we do not know. */
export async function appliedMigrations(client: pg.ClientBase, packageRoot: string): Promise<number[]> {
  const journal = await client.query("select where to_regclass('drizzle.__drizzle_migrations') is not null");
  if (!journal.rowCount) return [];
  const { rows } = await client.query<{ id: number }>(
    "select created_at::float8 as id from drizzle.__drizzle_migrations order by created_at",
  );
  const known = new Set(knownMigrations(packageRoot).map(({ folderMillis }) => folderMillis));
  if (rows.some(({ id }) => !known.has(id))) {
    throw new StartupError(
      "The database was migrated by a newer or different version of Gatehouse, and is untouched; run that version, or restore a backup made by this one.",
    );
  }
  return rows.map(({ id }) => id);
}
