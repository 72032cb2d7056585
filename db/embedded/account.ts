import { execFile } from "node:child_process";
import { chmod, lchown, mkdir, readdir } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";

/** Who a PostgreSQL program runs as. Undefined means ourselves; only root, which PostgreSQL refuses, needs another. */
export type Account = { uid: number; gid: number } | undefined;

export const isRoot = process.getuid?.() === 0;

/** An id from the range that Linux distributions leave unassigned, so no other service shares the database's files. */
export const serverAccount: Account = isRoot ? { uid: 65529, gid: 65529 } : undefined;

/** PostgreSQL's programs see none of our environment: it holds secrets, and stray PG* variables would steer them. */
export const programEnv = { NODE_ENV: "production", LC_ALL: "C" } as const;

export async function runAs(account: Account, program: string, args: string[]): Promise<string> {
  const { stdout } = await promisify(execFile)(program, args, { ...account, cwd: "/", env: programEnv });
  return stdout.trim();
}

/** initdb, unlike the server, insists on an account that has a name. */
export async function initAccount(): Promise<Account> {
  if (!isRoot) return undefined;
  const id = async (flag: string): Promise<number> => Number(await runAs(undefined, "/usr/bin/id", [flag, "nobody"]));
  return { uid: await id("-u"), gid: await id("-g") };
}

/** Asks the system rather than reading modes, so that access lists and mount options count. */
export async function canReach(account: Account, target: string): Promise<boolean> {
  if (!account) return true;
  return runAs(account, "/bin/sh", ["-c", 'test -x "$1"', "sh", target]).then(
    () => true,
    () => false,
  );
}

export async function handOver(folder: string, account: Account): Promise<void> {
  if (!account) return;
  await lchown(folder, account.uid, account.gid);
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const child = path.join(folder, entry.name);
    await (entry.isDirectory() ? handOver(child, account) : lchown(child, account.uid, account.gid));
  }
}

/** Makes a folder that nobody else can list, though root's database account may pass through. Changes no existing one. */
export async function makePrivateFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (!first || !isRoot) return;
  for (let made = folder; made.startsWith(first); made = path.dirname(made)) await chmod(made, 0o711);
}

/** Where root keeps what the database account could not otherwise reach. Only root can create it, unlike /tmp. */
export async function reachableFolder(): Promise<string> {
  const folder = "/var/lib/gatehouse";
  await makePrivateFolder(folder);
  return folder;
}
