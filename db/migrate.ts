import path from "node:path";
import { readMigrationFiles, type MigrationConfig } from "drizzle-orm/migrator";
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

/** Brings our tables and the job queue's up to date. Nodes that start together take turns. Needs two connections. */
export async function migrate(pool: pg.Pool, packageRoot: string): Promise<void> {
  const migrations = { migrationsFolder: path.join(packageRoot, "db", "migrations") };
  const client = await pool.connect();
  try {
    await requireSupportedServer(client);
    await client.query("select pg_advisory_lock(hashtext('gatehouse.migrate'))");
    await requireKnownSchema(client, migrations);
    // It ships with PostgreSQL, and a database's owner may add it. Drizzle's schema cannot ask for one.
    await client.query("create extension if not exists pg_trgm");
    await migrateSchema(drizzle(client), migrations);
    await migrateQueue({ pgPool: pool, logger: new Logger(() => () => {}) });
  } finally {
    // Closing the connection gives up the lock, whatever state a failure left it in.
    client.release(true);
  }
}

async function requireSupportedServer(client: pg.PoolClient): Promise<void> {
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

async function requireKnownSchema(client: pg.PoolClient, migrations: MigrationConfig): Promise<void> {
  const journal = await client.query("select where to_regclass('drizzle.__drizzle_migrations') is not null");
  if (!journal.rowCount) return;
  const known = readMigrationFiles(migrations).map((migration) => migration.folderMillis);
  const unknown = await client.query("select from drizzle.__drizzle_migrations where created_at <> all($1)", [known]);
  if (unknown.rowCount) {
    throw new StartupError(
      "The database was migrated by a newer or different version of Gatehouse, and is untouched; run that version, or restore a backup made by this one.",
    );
  }
}
