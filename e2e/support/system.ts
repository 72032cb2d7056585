import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, rmSync } from "node:fs";
import path from "node:path";
import pg from "pg";
import { projectRoot } from "./process";

/** Living processes, as a map from each id to its parent's. */
function processes() {
  const rows = execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat="], { encoding: "utf8" }).trim().split("\n");
  const fields = rows.map((row) => row.trim().split(/\s+/));
  return new Map(fields.filter(([, , state]) => !state.startsWith("Z")).map(([pid, parent]) => [+pid, +parent]));
}

export function descendants(pid: number, all = processes()): number[] {
  return [...all].flatMap(([child, parent]) => (parent === pid ? [child, ...descendants(child, all)] : []));
}

export function stillRunning(pids: number[]) {
  const all = processes();
  return pids.filter((pid) => all.has(pid));
}

/** Puts the built program in another folder, with a Node of its own, and returns the command that starts it. */
export function installCopy(folder: string) {
  mkdirSync(folder, { recursive: true });
  const parts = ["package.json", "next.config.ts", "dist", ".next", "db", "node_modules"];
  for (const source of [process.execPath, ...parts.map((part) => path.join(projectRoot, part))]) {
    // Hard links are far quicker, where the file system allows them.
    if (spawnSync("cp", ["-al", source, folder]).status === 0) continue;
    rmSync(path.join(folder, path.basename(source)), { recursive: true, force: true });
    execFileSync("cp", ["-a", source, folder]);
  }
  return [path.join(folder, path.basename(process.execPath)), path.join(folder, "dist/gatehouse.js"), "start"];
}

export async function query(databaseUrl: string, text: string) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  return (await client.query(text).finally(() => client.end())).rows;
}
