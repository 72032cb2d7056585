import { Readable } from "node:stream";
import { finished, pipeline } from "node:stream/promises";
import type { MigrationMeta } from "drizzle-orm/migrator";
import type pg from "pg";
import { from as copyFrom } from "pg-copy-streams";
import { knownMigrations, migrateDependencies, whileMigrating } from "../migrate";
import { StartupError } from "../startup-error";
import type { BackupReader, Header } from "./format";
import { addSavedJobs, createSavedJobs } from "./queue";
import { copySettings, listTables, qualified, withColumns } from "./tables";

export interface Restored {
  rows: number;
  jobs: number;
  /** Tables that someone else had added to the database. */
  leftOut: string[];
}

/**
 * Fills an empty database, all or nothing. The tables are built as they were when the backup was taken, loaded, and
 * then migrated like any others, so every later version can read it.
 */
export async function restore(
  pool: pg.Pool,
  packageRoot: string,
  reader: BackupReader,
  header: Header,
): Promise<Restored> {
  const known = knownMigrations(packageRoot);
  if (header.migrations.some((id, index) => id !== known[index]?.folderMillis)) throw reader.tooNew();

  return whileMigrating(pool, async (client) => {
    if ((await listTables(client)).length > 0) {
      throw new StartupError(
        "The database is not empty, and is untouched; set GATEHOUSE_DATA_DIR to a new folder, or DATABASE_URL to a new database.",
      );
    }
    await migrateDependencies(pool, client);
    await client.query(copySettings);
    await client.query("begin");
    await apply(client, known.slice(0, header.migrations.length));
    const restored = await withoutIndexes(client, () => load(client, reader, header));
    await apply(client, known.slice(header.migrations.length));
    for (const { name } of await listTables(client)) await client.query(`analyze ${qualified(name)}`);
    await client.query("commit");
    return restored;
  });
}

/** What Drizzle's migrator does, but within our transaction and only as far as asked. */
async function apply(client: pg.ClientBase, migrations: MigrationMeta[]): Promise<void> {
  const journal = "drizzle.__drizzle_migrations";
  await client.query("create schema if not exists drizzle");
  await client.query(
    `create table if not exists ${journal} (id serial primary key, hash text not null, created_at bigint)`,
  );
  for (const { sql, hash, folderMillis } of migrations) {
    for (const statement of sql) await client.query(statement);
    await client.query(`insert into ${journal} (hash, created_at) values ($1, $2)`, [hash, folderMillis]);
  }
}

/** Foreign keys and plain indexes are made afterwards: that is quicker, and lets tables come in any order. */
async function withoutIndexes<T>(client: pg.ClientBase, work: () => Promise<T>): Promise<T> {
  const { rows } = await client.query<{ remove: string; make: string }>(`
    select format('drop index %s', indexrelid::regclass) as remove, pg_get_indexdef(indexrelid) as make
    from pg_index join pg_class on pg_class.oid = indrelid
    where relnamespace = 'public'::regnamespace and not indisunique and not indisexclusion
    union all
    select
      format('alter table %s drop constraint %I', conrelid::regclass, conname),
      format('alter table %s add constraint %I %s', conrelid::regclass, conname, pg_get_constraintdef(oid))
    from pg_constraint
    where connamespace = 'public'::regnamespace and contype = 'f'`);
  for (const { remove } of rows) await client.query(remove);
  const result = await work();
  for (const { make } of rows) await client.query(make);
  return result;
}

async function load(client: pg.ClientBase, reader: BackupReader, header: Header): Promise<Restored> {
  async function copyInto(target: string): Promise<number> {
    const copy = client.query(copyFrom(`copy ${target} from stdin`));
    await pipeline(reader.rows(), copy);
    return copy.rowCount;
  }

  const ours = new Set((await listTables(client)).map(({ name }) => name));
  const leftOut: string[] = [];
  let rows = 0;
  for (const table of header.tables) {
    if (ours.has(table.name)) {
      // A migration may have put rows there, which the backup has too unless they were since removed.
      await client.query(`truncate ${qualified(table.name)}`);
      rows += await copyInto(withColumns(table));
    } else {
      leftOut.push(table.name);
      await finished(Readable.from(reader.rows()).resume());
    }
  }
  for (const { name, value } of header.sequences) {
    await client.query("select setval(to_regclass($1), $2)", [qualified(name), value]);
  }
  await client.query(createSavedJobs);
  const jobs = await copyInto("saved_jobs");
  await reader.end();
  await client.query(addSavedJobs);
  return { rows, jobs, leftOut };
}
