import { existsSync } from "node:fs";
import { lstat, mkdtemp, readlink, realpath, rename, rm, stat, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { ensureSecretFile, readSecretFile } from "../secret-file";
import { StartupError } from "../startup-error";
import { canReach, handOver, initAccount, isRoot, reachableFolder, runAs, serverAccount } from "./account";
import type { Account } from "./account";

export const superuser = "gatehouse";

/** PostgreSQL's files, and what it takes to use them. */
export interface Cluster {
  dir: string;
  /** Whether `dir` lies outside the data folder, which then holds a link to it. */
  relocated: boolean;
  account: Account;
  password: string;
}

const entryOf = (dataDir: string): string => path.join(dataDir, "postgres");
const passwordFileOf = (dataDir: string): string => path.join(dataDir, "postgres-password");

/** The data folder's cluster, or undefined before its first start. */
export async function findCluster(dataDir: string): Promise<Cluster | undefined> {
  const entry = entryOf(dataDir);
  const found = await lstat(entry).catch(() => undefined);
  if (!found) return undefined;
  if (!existsSync(entry)) {
    throw new StartupError(
      `The database was kept in ${await readlink(entry)}, which is gone; restore it, or delete ${entry} to start empty.`,
    );
  }
  const { uid, gid } = await stat(entry);
  if (!isRoot && uid !== process.getuid?.()) {
    throw new StartupError(`${entry} belongs to another user; start as whoever made it, or set GATEHOUSE_DATA_DIR.`);
  }
  return {
    dir: await realpath(entry),
    relocated: found.isSymbolicLink(),
    // Root keeps to the files' owner, so that one run under sudo does not take them away.
    account: isRoot && uid !== 0 ? { uid, gid } : serverAccount,
    password: await readSecretFile(passwordFileOf(dataDir)),
  };
}

/** The data folder's cluster, created if need be, and ready for its account to run. */
export async function ensureCluster(dataDir: string, bin: string, durable: boolean): Promise<Cluster> {
  const cluster = await findCluster(dataDir);
  if (!cluster) {
    await createCluster(dataDir, bin, durable);
    return ensureCluster(dataDir, bin, durable);
  }
  // A copy made by root, as in a restore, belongs to root.
  if ((await stat(cluster.dir)).uid === 0) await handOver(cluster.dir, cluster.account);
  if (!(await canReach(cluster.account, cluster.dir))) {
    throw new StartupError(
      `The database cannot run as root, and its own account cannot reach ${cluster.dir}; move the data folder to a place such as /srv and set GATEHOUSE_DATA_DIR.`,
    );
  }
  return cluster;
}

/** Works in a draft folder and moves it into place, so that an interrupted first start leaves no half-made cluster. */
async function createCluster(dataDir: string, bin: string, durable: boolean): Promise<void> {
  const password = await ensureSecretFile(passwordFileOf(dataDir));
  const inPlace = await canReach(serverAccount, dataDir);
  const draft = await mkdtemp(path.join(inPlace ? dataDir : await reachableFolder(), "draft-"));
  const [files, passwordFile] = [path.join(draft, "files"), path.join(draft, "password")];
  try {
    const account = await initAccount();
    await writeFile(passwordFile, password, { mode: 0o600 });
    await handOver(draft, account);
    await runAs(account, path.join(bin, "initdb"), [
      ...["--pgdata", files, "--username", superuser, "--pwfile", passwordFile, "--auth", "scram-sha-256"],
      // The built-in locale knows Unicode's letter case, and no system upgrade can reorder its indexes.
      ...["--encoding", "UTF8", "--locale", "C", "--locale-provider", "builtin", "--builtin-locale", "C.UTF-8"],
      ...(durable ? [] : ["--no-sync"]),
    ]);
    await handOver(draft, serverAccount);
    const home = inPlace ? entryOf(dataDir) : draft.replace(/draft-(\w+)$/, "database-$1");
    await rename(files, home);
    if (!inPlace) await symlink(home, entryOf(dataDir));
  } catch (error) {
    // Another start may have finished first.
    if (!existsSync(entryOf(dataDir))) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
