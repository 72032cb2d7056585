import { cp, readFile, writeFile } from "node:fs/promises";
import { randomBytes } from "node:crypto";
import path from "node:path";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase, createTestDatabase } from "@/test/database";
import { makeTempFolder } from "@/test/temp-folder";
import { migrate, migrationPool, whileMigrating } from "../migrate";
import { backUp } from "./back-up";
import { BackupReader, END_OF_ROWS } from "./format";
import { restore } from "./restore";
import { listTables } from "./tables";

const root = path.resolve(import.meta.dirname, "../..");

async function open(create) {
  const database = await create();
  const pool = migrationPool(database.url);
  onTestFinished(() => pool.end().then(database.drop));
  return pool;
}

async function backupOf(pool) {
  let saved;
  await backUp(pool, root, async (bytes) => void (saved = await buffer(bytes)));
  return saved;
}

async function restoreInto(pool, bytes, packageRoot = root) {
  const reader = new BackupReader("saved", Readable.from([bytes]));
  return restore(pool, packageRoot, reader, await reader.header());
}

const rowsOf = async (pool, query) => (await pool.query(query)).rows;

test("rows, sequences, jobs and the schema come back as they were", async () => {
  const [source, target] = [await open(createTestDatabase), await open(createDatabase)];
  const awkward = ["\\.", "a\n\\.\nb", "\\N", "tab\there\r\n", "", "陈 🗝"];
  await source.query("insert into imported_rows select unnest($1::text[])", [awkward]);
  await source.query(String.raw`
    insert into decision_log (org_id, at, caller, selector, request, allowed, revision)
    values ('o', '2026-02-01 03:04:05.678901+02', 'c', '{"b": 1, "a": 2}', '["\u0000"]', true, 9007199254740993);
    create table scratch as select 1 as n;
    select graphile_worker.add_job('mail', '{"to": "\u0000"}', 'series', '2030-01-01', 5, 'key', 2, '{group}');
    select graphile_worker.add_job('dead', max_attempts := 1);
    select graphile_worker.add_job('running', max_attempts := 1);
    update graphile_worker._private_jobs set attempts = 1, last_error = 'refused' where id = 2;
    update graphile_worker._private_jobs set attempts = 1, locked_at = now(), locked_by = 'gone' where id = 3`);

  expect(await restoreInto(target, await backupOf(source))).toEqual({ rows: 7, jobs: 3, leftOut: ["scratch"] });
  await migrate(target, root);

  for (const query of [
    "select key from imported_rows order by 1",
    "select decision_log::text, nextval('decision_log_id_seq') from decision_log",
    "select indexdef from pg_indexes where schemaname = 'public' order by 1",
    "select conname, pg_get_constraintdef(oid) from pg_constraint where contype = 'f' order by 1",
    "select hash, created_at from drizzle.__drizzle_migrations order by id",
    "select task_identifier, queue_name, run_at, max_attempts, key, priority, flags from graphile_worker.jobs order by id",
    "select payload::text, last_error from graphile_worker._private_jobs order by id",
  ]) {
    expect(await rowsOf(target, query), query).toEqual(await rowsOf(source, query));
  }
  expect(await rowsOf(target, "select attempts, locked_by from graphile_worker.jobs order by id")).toEqual(
    [0, 1, 0].map((attempts) => ({ attempts, locked_by: null })),
  );
  await expect(restoreInto(target, await backupOf(source))).rejects.toThrow("not empty");
});

test("a backup shows one moment, and holds up no write", async () => {
  const source = await open(createTestDatabase);
  // Enough, in an early table, that the later ones are not read until the bytes are taken.
  const filler = randomBytes(2 << 20).toString("base64");
  await source.query("insert into job_files values ('f', $1, 0, now())", [filler]);
  let saved;
  await backUp(source, root, async (bytes) => {
    await source.query(
      "insert into organizations (name) values ('latecomer'); select graphile_worker.add_job('latecomer')",
    );
    saved = gunzipSync(await buffer(bytes)).toString();
  });
  expect([saved.includes(filler), saved.includes("latecomer")]).toEqual([true, false]);
  expect(gunzipSync(await backupOf(source)).includes("latecomer")).toBe(true);
});

test("a backup begun during a migration loses no row, and holds up no node's start", async () => {
  const source = await open(createTestDatabase);
  await source.query("insert into imported_rows values ('survivor')");
  let saved;
  const { backingUp } = await whileMigrating(source, async (client) => {
    await client.query("begin; alter table imported_rows add rewritten float default random()");
    const backingUp = backUp(source, root, async (bytes) => {
      await whileMigrating(source, async () => {});
      saved = gunzipSync(await buffer(bytes)).toString();
    });
    const waiting = "select from pg_locks where not granted and pg_backend_pid() = any(pg_blocking_pids(pid))";
    await expect.poll(async () => (await client.query(waiting)).rowCount, { timeout: 10_000 }).toBe(1);
    await client.query("commit");
    return { backingUp };
  });
  await backingUp;
  expect(saved).toContain("survivor");
});

test("a bad file restores nothing, and a later version migrates a good one", async () => {
  const [source, target] = [await open(createTestDatabase), await open(createDatabase)];
  await source.query("insert into organizations (name, logo) values ('acme', 'acme.png')");
  const good = await backupOf(source);
  const edited = (from, to) => gzipSync(gunzipSync(good).toString().replace(from, to));
  const badChecksum = Buffer.from(good);
  badChecksum[good.length - 6] ^= 1;

  for (const [bytes, message] of [
    [Buffer.from('{"organizations": []}'), "not a backup"],
    [gzipSync("-- PostgreSQL database dump\n"), "not a backup"],
    [edited('"gatehouseBackup":1', '"gatehouseBackup":2'), "newer"],
    [edited(/"migrations":\[[\d,]+/, "$&,99999999999999"), "newer"],
    [good.subarray(0, -4), "cut short"],
    [badChecksum, "damaged"],
    [edited(/(acme\.png.*\n)[^]*/, "$1"), "ends within a table"],
    [edited("acme.png", "acme\t.png"), /invalid|malformed|extra data/],
  ]) {
    await expect(restoreInto(target, bytes)).rejects.toThrow(message);
    expect(await listTables(target)).toEqual([]);
  }

  const later = await makeTempFolder();
  onTestFinished(later.remove);
  const inMigrations = (name) => path.join(later.path, "db/migrations", name);
  await cp(path.join(root, "db/migrations"), inMigrations(""), { recursive: true });
  const journal = JSON.parse(await readFile(inMigrations("meta/_journal.json"), "utf8"));
  journal.entries.push({ when: 99999999999999, tag: "next", breakpoints: true });
  await writeFile(inMigrations("meta/_journal.json"), JSON.stringify(journal));
  await writeFile(inMigrations("next.sql"), "alter table organizations rename logo to emblem");

  await restoreInto(target, good, later.path);
  expect(await rowsOf(target, "select emblem from organizations")).toEqual([{ emblem: "acme.png" }]);
  await expect(backupOf(target)).rejects.toThrow("newer");
});

test("tables are told apart wherever the file's pieces end", async () => {
  const row = fc.constantFrom("\n", ".\n", "\\\\.\n", "a\t\\N\n");
  const tables = fc.array(
    fc.array(row).map((rows) => rows.join("")),
    { minLength: 1, maxLength: 4 },
  );
  const property = fc.asyncProperty(tables, fc.integer({ min: 1, max: 9 }), async (written, size) => {
    const stored = gzipSync(written.map((rows) => rows + END_OF_ROWS).join(""), { level: 0 });
    async function* pieces() {
      for (let at = 0; at < stored.length; at += size) {
        yield stored.subarray(at, at + size);
        await new Promise(setImmediate);
      }
    }
    const reader = new BackupReader("saved", Readable.from(pieces()));
    for (const rows of written) expect((await buffer(reader.rows())).toString()).toBe(rows);
    await reader.end();
  });
  await fc.assert(property, { seed: 11, numRuns: 50 });
});
