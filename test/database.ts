import { randomBytes } from "node:crypto";
import path from "node:path";
import pg from "pg";
import { migrate, migrationPool } from "../db/migrate";

export interface TestDatabase {
  url: string;
  drop(): Promise<void>;
}

/** A fresh, migrated database on the run's shared server. */
export async function createTestDatabase(): Promise<TestDatabase> {
  await ensureTemplate();
  return createDatabase("template migrated");
}

/** A database with no tables, for tests of migration itself. `options` are those of CREATE DATABASE. */
export async function createDatabase(options = ""): Promise<TestDatabase> {
  const name = `test_${randomBytes(8).toString("hex")}`;
  await onServer((client) => client.query(`create database ${name} ${options}`));
  return {
    url: urlOf(name),
    drop: () => onServer((client) => client.query(`drop database if exists ${name} with (force)`)),
  };
}

/** Made by the first test that needs it, so that a run of pure tests does not wait for migrations. */
function ensureTemplate() {
  return onServer(async (client) => {
    await client.query("select pg_advisory_lock(hashtext('template'))");
    if ((await client.query("select from pg_database where datname = 'migrated'")).rowCount) return;
    await client.query("drop database if exists migrating");
    await client.query("create database migrating");
    const pool = migrationPool(urlOf("migrating"));
    await migrate(pool, path.dirname(import.meta.dirname)).finally(() => pool.end());
    await client.query("alter database migrating rename to migrated");
  });
}

function urlOf(database: string) {
  const server = process.env.GATEHOUSE_TEST_SERVER;
  if (!server) throw new Error("No test server is running: test/global-setup.ts starts it.");
  const url = new URL(server);
  url.pathname = database;
  return url.href;
}

async function onServer(work: (client: pg.Client) => Promise<unknown>) {
  const client = new pg.Client(urlOf("postgres"));
  await client.connect();
  await work(client).finally(() => client.end());
}
