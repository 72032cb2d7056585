import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import type pg from "pg";
import { to as copyTo } from "pg-copy-streams";
import { appliedMigrations, MIGRATION_LOCK } from "../migrate";
import { StartupError } from "../startup-error";
import { END_OF_ROWS, FORMAT, type Header } from "./format";
import { selectJobs } from "./queue";
import { copySettings, listTables, qualified, withColumns } from "./tables";

/** Hands `save` the bytes of a backup: the database as of one moment. It writes nothing, and holds up no writer. */
export async function backUp(
  pool: pg.Pool,
  packageRoot: string,
  save: (bytes: AsyncIterable<Buffer>) => Promise<void>,
): Promise<Header> {
  const client = await pool.connect();
  try {
    await client.query(copySettings);
    // A table that a migration rewrote after our snapshot would look empty. One under way finishes first, and later
    // ones wait for the tables' locks. The lock is not kept, because every node that starts needs it.
    await client.query(`select pg_advisory_lock(${MIGRATION_LOCK})`);
    await client.query("begin isolation level repeatable read, read only");
    const header = await describe(client, packageRoot);
    const sources = [...header.tables.map(({ name }) => qualified(name)), "graphile_worker.jobs"];
    await client.query(`lock ${sources.join(", ")} in access share mode`);
    await client.query(`select pg_advisory_unlock(${MIGRATION_LOCK})`);
    // A failure of either stream comes out of the last one.
    await save(pipeline(Readable.from(contents(client, header)), createGzip(), () => {}));
    return header;
  } finally {
    client.release(true);
  }
}

async function describe(client: pg.ClientBase, packageRoot: string): Promise<Header> {
  const takenAt = new Date().toISOString();
  const migrations = await appliedMigrations(client, packageRoot);
  if (migrations.length === 0) {
    throw new StartupError("The database holds no Gatehouse to back up; use the same settings as `gatehouse start`.");
  }
  const tables = await listTables(client);
  const proof = await client.query<{ sealed_proof: string }>("select sealed_proof from secret_check");
  const sequences = await client.query<Header["sequences"][number]>(`
    select sequencename as name, last_value as value from pg_sequences
    where schemaname = 'public' and last_value is not null`);
  const sealedProof = proof.rows.at(0)?.sealed_proof ?? null;
  return { gatehouseBackup: FORMAT, takenAt, migrations, sealedProof, tables, sequences: sequences.rows };
}

async function* contents(client: pg.ClientBase, header: Header): AsyncGenerator<string | Buffer> {
  yield `${JSON.stringify(header)}\n`;
  for (const source of [...header.tables.map(withColumns), `(${selectJobs})`]) {
    // If we give up part way, closing the connection fails the copy when nobody is reading it.
    yield* client.query(copyTo(`copy ${source} to stdout`)).on("error", () => {});
    yield END_OF_ROWS;
  }
}
