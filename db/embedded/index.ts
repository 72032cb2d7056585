import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { errorCode, StartupError } from "../startup-error";
import { makePrivateFolder } from "./account";
import { ensureCluster, findCluster, type Cluster } from "./cluster";
import { findInstalled } from "./installed";
import { findPackaged } from "./packaged";
import { clearStaleLocks, connectionUrl, readPidFile, spawnPostmaster, type Postmaster } from "./postmaster";

export interface EmbeddedDatabase {
  url: string;
  /** Where the files are, when root's data folder was out of the database account's reach. */
  relocatedTo?: string;
  /** Resolves, with the reason, once the server has ended, whether or not we asked it to. */
  exited: Promise<string>;
  stop(): Promise<void>;
}

const throwawayTuning = ["fsync=off", "synchronous_commit=off", "full_page_writes=off", "max_connections=500"];
const pollMs = 25;
const predecessorTimeoutMs = 60_000;

/**
 * Runs the PostgreSQL server of a data folder, creating it on first use.
 *
 * The folder is ours for as long as we hold an advisory lock in that server. Unlike a lock file, that cannot outlive
 * us, so a server whose lock is free has lost its owner and may be stopped.
 */
export async function startEmbedded(dataDir: string, { durable = true } = {}): Promise<EmbeddedDatabase> {
  await makePrivateFolder(dataDir);
  const bin = (await findInstalled(process.env.PATH)) ?? (await findPackaged());
  const cluster = await ensureCluster(dataDir, bin, durable);

  for (const deadline = Date.now() + predecessorTimeoutMs; ; await sleep(pollMs * 4)) {
    await evictPredecessor(cluster, dataDir);
    const postmaster = await spawnPostmaster(cluster, bin, durable ? [] : throwawayTuning);
    const owner = await claimWhenReady(cluster, dataDir, postmaster).catch(async (error: unknown) => {
      await postmaster.stop();
      throw error;
    });
    if (owner) {
      return {
        url: owner.url,
        relocatedTo: cluster.relocated ? cluster.dir : undefined,
        exited: postmaster.exited,
        stop: () => owner.client.end().finally(postmaster.stop),
      };
    }
    const reason = await postmaster.exited;
    const predecessorLingers = /lock file .* already exists|pre-existing shared memory/.test(reason);
    // Until we claim it, our server looks ownerless to a rival start, which then stops it.
    if (!(predecessorLingers || postmaster.dismissed) || Date.now() > deadline) {
      throw new StartupError(
        `The embedded database in ${cluster.dir} did not start (${reason}); put that right, or restore a backup.`,
      );
    }
  }
}

/** The address of the data folder's server if it is running, for commands that work beside `gatehouse start`. */
export async function findRunningEmbedded(dataDir: string): Promise<string | undefined> {
  const cluster = await findCluster(dataDir);
  const server = cluster && (await connect(cluster));
  await server?.client.end();
  return server?.url;
}

interface Connection {
  client: pg.Client;
  url: string;
  pid: number;
}

/** Connects to whichever server runs on the cluster; undefined if none does, or it is starting or stopping. */
async function connect(cluster: Cluster): Promise<Connection | undefined> {
  const server = await readPidFile(cluster);
  if (!server) return undefined;
  const url = connectionUrl(cluster, server.socketDir);
  const client = new pg.Client(url).on("error", () => {});
  try {
    await client.connect();
    return { client, url, pid: server.pid };
  } catch (cause) {
    await client.end();
    if (errorCode(cause) !== "28P01") return undefined;
    throw new StartupError(
      "The embedded database refused the password in the data folder's postgres-password; restore that file from a copy.",
      { cause },
    );
  }
}

/** Takes the owner's lock; false if the server went away meanwhile. */
async function claim({ client }: Connection, dataDir: string): Promise<boolean> {
  const lock = "select where pg_try_advisory_lock(hashtext('gatehouse.owner'))";
  const taken = await client.query(lock).catch(() => undefined);
  if (taken?.rowCount) return true;
  await client.end();
  if (!taken) return false;
  throw new StartupError(
    `The data folder ${dataDir} is in use by another Gatehouse; stop that one, or set GATEHOUSE_DATA_DIR to another folder.`,
  );
}

async function evictPredecessor(cluster: Cluster, dataDir: string): Promise<void> {
  const server = await connect(cluster);
  if (!server) {
    const stale = await readPidFile(cluster);
    if (stale) await clearStaleLocks(cluster, stale.pid);
  } else if (await claim(server, dataDir)) {
    try {
      process.kill(server.pid, "SIGINT");
    } catch (error) {
      if (errorCode(error) !== "ESRCH") throw error;
    } finally {
      await server.client.end();
    }
  }
}

/** Has no time limit, because recovery after a crash takes as long as it takes. Undefined if the server exits. */
async function claimWhenReady(cluster: Cluster, dataDir: string, ours: Postmaster): Promise<Connection | undefined> {
  for (; ours.running; await sleep(pollMs)) {
    if ((await readPidFile(cluster))?.pid !== ours.pid) continue;
    const server = await connect(cluster);
    if (server && (await claim(server, dataDir))) return server;
  }
  return undefined;
}
