import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import path from "node:path";
import { handOver, programEnv } from "./account";
import { superuser, type Cluster } from "./cluster";

const port = "5432";
const socketName = `.s.PGSQL.${port}`;
/** macOS allows the least, 103 bytes. */
const longestSocketPath = 103;

/** PostgreSQL's main process, started by us. */
export interface Postmaster {
  pid: number | undefined;
  running: boolean;
  /** Whether it ended because it was asked to, rather than by a fault. */
  dismissed: boolean;
  /** Resolves, with the last complaint in its log, when the process has ended. */
  exited: Promise<string>;
  stop(): Promise<void>;
}

/** What PostgreSQL's own lock file says of the server on this cluster. After a crash it is out of date. */
export async function readPidFile(cluster: Cluster): Promise<{ pid: number; socketDir: string } | undefined> {
  const lines = (await readFile(path.join(cluster.dir, "postmaster.pid"), "utf8").catch(() => "")).split("\n");
  const pid = Number(lines[0]);
  return pid > 0 ? { pid, socketDir: lines[4] || cluster.dir } : undefined;
}

export function connectionUrl(cluster: Cluster, socketDir: string): string {
  const query = new URLSearchParams({ host: socketDir, sslmode: "disable" });
  return `postgresql://${superuser}:${cluster.password}@localhost:${port}/postgres?${query.toString()}`;
}

/**
 * Removes the lock files of a dead server. PostgreSQL would, unless their process id is a zombie's or has been
 * reused, and both are usual in containers.
 */
export async function clearStaleLocks(cluster: Cluster, pid: number): Promise<void> {
  if (!existsSync("/proc/self")) return;
  const command = await readFile(`/proc/${pid}/cmdline`, "utf8").catch(() => "");
  if (command.includes(`postgres\0-D\0${cluster.dir}\0`)) return;
  for (const name of ["postmaster.pid", `${socketName}.lock`]) await rm(path.join(cluster.dir, name), { force: true });
}

/** Starts a server that listens on no network, only on a socket in a folder closed to other users. */
export async function spawnPostmaster(cluster: Cluster, bin: string, tuning: string[]): Promise<Postmaster> {
  const fits = Buffer.byteLength(path.join(cluster.dir, socketName)) <= longestSocketPath;
  const socketDir = fits ? cluster.dir : await mkdtemp("/tmp/gatehouse-socket-");
  if (!fits) await handOver(socketDir, cluster.account);
  const settings = [
    "listen_addresses=",
    `port=${port}`,
    `unix_socket_directories="${socketDir.replaceAll('"', '""')}"`,
    "unix_socket_permissions=0700",
    "timezone=UTC",
    ...tuning,
  ];

  // Detached, so that Ctrl-C reaches only us and requests can drain before the database goes.
  const child = spawn(path.join(bin, "postgres"), ["-D", cluster.dir, ...settings.flatMap((line) => ["-c", line])], {
    ...cluster.account,
    cwd: "/",
    env: programEnv,
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  // This shell waits on a pipe that closes when we die, even by SIGKILL, and then stops the server.
  const watchdog = spawn("/bin/sh", ["-c", 'read -r _; kill -INT "$1"', "gatehouse-watchdog", String(child.pid)], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  const watchdogGone = new Promise((resolve) => watchdog.once("close", resolve));

  let complaint: string | undefined;
  child.on("error", (error) => (complaint = error.message));
  child.stderr.setEncoding("utf8").on("data", (lines: string) => {
    complaint = lines.match(/(?<=(?:FATAL|PANIC): +)\S.*/g)?.at(-1) ?? complaint;
  });

  const postmaster: Postmaster = {
    pid: child.pid,
    running: true,
    dismissed: false,
    exited: new Promise((resolve) => child.once("close", resolve)).then(async () => {
      postmaster.running = false;
      postmaster.dismissed = child.exitCode === 0 || child.signalCode === "SIGINT";
      watchdog.kill("SIGKILL");
      await watchdogGone;
      if (!fits) await rm(socketDir, { recursive: true, force: true });
      return child.signalCode ? `ended by ${child.signalCode}` : (complaint ?? `exit status ${child.exitCode}`);
    }),
    async stop() {
      // PostgreSQL's "fast" shutdown: ends sessions, writes a checkpoint and exits.
      child.kill("SIGINT");
      await postmaster.exited;
    },
  };
  return postmaster;
}
