import { existsSync } from "node:fs";
import path from "node:path";
import type { Readable } from "node:stream";
import type { Pool } from "pg";
import { backUp } from "@/db/backup/back-up";
import { BackupReader } from "@/db/backup/format";
import { restore, type Restored } from "@/db/backup/restore";
import { findCluster } from "@/db/embedded/cluster";
import { migrationPool } from "@/db/migrate";
import { readSecretFile } from "@/db/secret-file";
import type { Config } from "../config";
import { createVault } from "../vault";
import { StartupError } from "./startup-error";
import { reachStorage } from "./storage";

/** A backup is worth having whatever the secret, but whoever takes it must not put the wrong one by. */
export async function backUpInstance(
  config: Config,
  save: (bytes: AsyncIterable<Buffer>) => Promise<void>,
): Promise<{ secretFits: boolean }> {
  if (!config.databaseUrl && !(await findCluster(config.dataDir))) {
    throw new StartupError(`There is no database in ${config.dataDir}; use the same settings as \`gatehouse start\`.`);
  }
  const { sealedProof } = await withDatabase(config, "No backup was made", (pool) =>
    backUp(pool, config.packageRoot, save),
  );
  try {
    if (sealedProof) await requireSecret(config, sealedProof);
    return { secretFits: true };
  } catch {
    return { secretFits: false };
  }
}

/** With `newSecret`, gives up what the backup's own secret sealed. */
export async function restoreInstance(
  config: Config,
  file: { name: string; open(): Readable },
  { newSecret = false } = {},
): Promise<Restored & { takenAt: string }> {
  const reader = new BackupReader(file.name, file.open());
  const header = await reader.header();
  if (header.sealedProof && !newSecret) await requireSecret(config, header.sealedProof);
  return withDatabase(config, "The restore failed", async (pool) => {
    const restored = await restore(pool, config.packageRoot, reader, header);
    if (newSecret) await pool.query("delete from secret_check");
    return { ...restored, takenAt: header.takenAt };
  });
}

/** Before storage is opened, which would generate a secret that cannot be the right one. */
async function requireSecret({ secret: given, dataDir }: Config, sealedProof: string): Promise<void> {
  const file = path.join(dataDir, "secret");
  const secret = given ?? (existsSync(file) ? await readSecretFile(file) : undefined);
  if (!secret) {
    throw new StartupError(
      `The backup needs its instance's secret; copy the old data folder's secret to ${file}, or set GATEHOUSE_SECRET. If it is lost, see docs/backup.md.`,
    );
  }
  await (await createVault(secret)).open(sealedProof).catch((cause: unknown) => {
    throw new StartupError(
      `${given ? "GATEHOUSE_SECRET" : file} is not the secret of the instance that was backed up; use the original. If it is lost, see docs/backup.md.`,
      { cause },
    );
  });
}

/** Does not migrate, so that a backup taken before an upgrade still suits the old version. */
async function withDatabase<T>(config: Config, failure: string, work: (pool: Pool) => Promise<T>): Promise<T> {
  const storage = await reachStorage(config, { share: true });
  const pool = migrationPool(storage.databaseUrl);
  try {
    return await work(pool);
  } catch (cause) {
    if (!(cause instanceof Error) || cause instanceof StartupError) throw cause;
    throw new StartupError(`${failure} (${cause.message}); put that right, and try again.`, { cause });
  } finally {
    await pool.end();
    await storage.close();
  }
}
