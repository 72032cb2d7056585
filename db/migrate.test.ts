import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase, createTestDatabase, type TestDatabase } from "@/test/database";
import { migrate, migrationPool } from "./migrate";

const root = path.dirname(import.meta.dirname);

function poolOn(database: TestDatabase) {
  const pool = migrationPool(database.url);
  onTestFinished(() => pool.end().then(database.drop));
  return pool;
}

test("nodes that start together apply each migration once", async () => {
  const database = await createDatabase();
  const pools = [poolOn(database), poolOn(database), poolOn(database)];
  await Promise.all(pools.map((pool) => migrate(pool, root)));

  const applied = await pools[0].query("select count(*) as times from drizzle.__drizzle_migrations group by hash");
  expect(new Set(applied.rows.map((row) => row.times))).toEqual(new Set(["1"]));
  expect((await pools[0].query("select from graphile_worker.jobs")).rowCount).toBe(0);
});

test("a database from a newer version is refused untouched", async () => {
  const pool = poolOn(await createTestDatabase());
  await pool.query("drop schema graphile_worker cascade");
  await pool.query("insert into drizzle.__drizzle_migrations (hash, created_at) values ('next', 99999999999999)");

  await expect(migrate(pool, root)).rejects.toThrow("newer");
  expect((await pool.query("select from pg_namespace where nspname = 'graphile_worker'")).rowCount).toBe(0);
});

test("a database that cannot hold every name is refused", async () => {
  const pool = poolOn(await createDatabase("template template0 encoding 'LATIN1' locale_provider libc locale 'C'"));
  await expect(migrate(pool, root)).rejects.toThrow("encoding is LATIN1");
});
