import { access, constants } from "node:fs/promises";
import path from "node:path";
import type { Pool } from "pg";
import { findRunningEmbedded, startEmbedded, type EmbeddedDatabase } from "@/db/embedded";
import { makePrivateFolder } from "@/db/embedded/account";
import { migrate, migrationPool } from "@/db/migrate";
import { ensureSecretFile } from "@/db/secret-file";
import type { Config } from "../config";
import { errorCode, StartupError } from "./startup-error";

/** What a context is built on: a migrated database, and the secret that guards its contents. */
export interface Storage {
  databaseUrl: string;
  secret: string;
  /** The server we run ourselves when DATABASE_URL names none. */
  embedded?: EmbeddedDatabase;
  close(): Promise<void>;
}

/** With `share`, an embedded database that another process runs already is used as it is. */
export async function openStorage(config: Config, { share = false } = {}): Promise<Storage> {
  const storage = await reachStorage(config, { share });
  return prepare(storage, (pool) => migrate(pool, config.packageRoot).catch(explainMigration));
}

/** The same, with the database left unmigrated. */
export async function reachStorage(config: Config, { share = false } = {}): Promise<Storage> {
  const storage =
    config.databaseUrl && config.secret ? external(config.databaseUrl, config.secret) : await own(config, share);
  return prepare(storage, (pool) => pool.query("select").catch(explainConnection));
}

/** Closes the storage if `step` fails. */
async function prepare(storage: Storage, step: (pool: Pool) => Promise<unknown>): Promise<Storage> {
  const pool = migrationPool(storage.databaseUrl);
  try {
    await step(pool).finally(() => pool.end());
    return storage;
  } catch (error) {
    await storage.close();
    throw error;
  }
}

function external(databaseUrl: string, secret: string): Storage {
  return { databaseUrl, secret, close: () => Promise.resolve() };
}

async function own({ dataDir, secret: givenSecret }: Config, share: boolean): Promise<Storage> {
  try {
    await makePrivateFolder(dataDir);
    await access(dataDir, constants.W_OK);
    const secret = givenSecret ?? (await ensureSecretFile(path.join(dataDir, "secret")));
    const running = share && (await findRunningEmbedded(dataDir));
    if (running) return external(running, secret);
    const embedded = await startEmbedded(dataDir);
    return { databaseUrl: embedded.url, secret, embedded, close: () => embedded.stop() };
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new StartupError(
      `The data folder ${dataDir} cannot be used (${cause.message}); set GATEHOUSE_DATA_DIR to a folder you can write to.`,
      { cause },
    );
  }
}

export function explainConnection(cause: unknown): never {
  // A host with several addresses fails with an AggregateError, which has a code but no message.
  const reason = (cause instanceof Error && cause.message) || errorCode(cause);
  throw new StartupError(
    `The database cannot be reached (${reason}); check that it is running and that DATABASE_URL is right.`,
    { cause },
  );
}

function explainMigration(error: unknown): never {
  const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  if (!(cause instanceof Error) || !errorCode(cause)) throw error;
  throw new StartupError(
    `The database cannot be migrated (${cause.message}); DATABASE_URL must name one that its user owns and only Gatehouse uses.`,
    { cause },
  );
}
