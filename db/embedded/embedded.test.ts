import { execFileSync } from "node:child_process";
import { readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { makeTempFolder } from "@/test/temp-folder";
import { findRunningEmbedded, startEmbedded } from ".";
import { isRoot } from "./account";

async function dataFolder(name = "data", mode = 0o711) {
  const folder = await makeTempFolder(mode);
  onTestFinished(folder.remove);
  return path.join(folder.path, name);
}

async function start(dataDir: string) {
  const server = await startEmbedded(dataDir, { durable: false });
  onTestFinished(server.stop);
  return server;
}

async function ask(url: string, query: string) {
  const client = new pg.Client(url);
  await client.connect();
  const { rows } = await client.query({ text: query, rowMode: "array" }).finally(() => client.end());
  return rows[0]?.[0];
}

test.each([
  ["spaces, a comma and accents", "my dátà, 100%"],
  ["more letters than a socket's path may have", "long".repeat(30)],
])("is private in a folder whose name has %s", async (_, name) => {
  const { url } = await start(await dataFolder(name));
  expect(await ask(url, "select lower('ZOË 测试')")).toBe("zoë 测试");
  expect(await ask(url, "show listen_addresses")).toBe("");

  const socketDir = await stat(new URL(url).searchParams.get("host"));
  expect(socketDir.mode & 0o777).toBe(0o700);
  const guess = Object.assign(new URL(url), { password: "postgres" });
  await expect(ask(guess.href, "select")).rejects.toThrow("password authentication failed");
});

test("has one owner, though other commands can reach it", async () => {
  const dataDir = await dataFolder();
  expect(await findRunningEmbedded(dataDir)).toBeUndefined();
  const server = await start(dataDir);

  await expect(startEmbedded(dataDir)).rejects.toThrow("is in use by another Gatehouse");
  expect(await ask(await findRunningEmbedded(dataDir), "select 1")).toBe(1);

  await server.stop();
  expect(await findRunningEmbedded(dataDir)).toBeUndefined();
});

test("of two first starts at once, one wins", async () => {
  const dataDir = await dataFolder();
  const results = await Promise.allSettled([1, 2].map(() => startEmbedded(dataDir, { durable: false })));
  const winners = results.filter((result) => result.status === "fulfilled").map((result) => result.value);
  for (const winner of winners) onTestFinished(winner.stop);

  expect(winners).toHaveLength(1);
  expect(await ask(winners[0].url, "select 1")).toBe(1);
  expect(results.find((result) => result.status === "rejected").reason.message).toContain("is in use");
});

test("replaces a server that has lost its owner", async () => {
  const dataDir = await dataFolder();
  const orphan = await start(dataDir);
  await ask(orphan.url, "create table kept as select 'still here' as note");
  await ask(orphan.url, "select pg_terminate_backend(pid, 10000) from pg_locks where locktype = 'advisory'");

  const successor = await start(dataDir);
  await orphan.exited;
  expect(await ask(successor.url, "select note from kept")).toBe("still here");
});

test("starts although a dead server's process id now belongs to another program", async () => {
  const dataDir = await dataFolder();
  const pidFile = path.join(dataDir, "postgres", "postmaster.pid");
  const first = await start(dataDir);
  const lines = await readFile(pidFile, "utf8");
  await first.stop();
  await writeFile(pidFile, lines.replace(/^\d+/, String(process.ppid)), { mode: 0o600 });

  expect(await ask((await start(dataDir)).url, "select 1")).toBe(1);
});

test.runIf(isRoot)("root's server shares its id with no account, and follows a closed folder that moves", async () => {
  const dataDir = await dataFolder("data", 0o700);
  const first = await start(dataDir);
  await ask(first.url, "create table kept as select 'still here' as note");
  await first.stop();
  expect(first.relocatedTo).toMatch(/^\/(private\/)?var\/lib\/gatehouse\//);
  const { uid } = await stat(first.relocatedTo);
  expect(() => execFileSync("id", [String(uid)], { stdio: "pipe" })).toThrow("no such user");

  await rename(dataDir, `${dataDir}-moved`);
  const second = await start(`${dataDir}-moved`);
  expect(await ask(second.url, "select note from kept")).toBe("still here");
  await second.stop();

  await rm(first.relocatedTo, { recursive: true });
  await expect(startEmbedded(`${dataDir}-moved`)).rejects.toThrow("which is gone");
});

test("a lost password is named, not replaced", async () => {
  const dataDir = await dataFolder();
  await (await start(dataDir)).stop();
  await rm(path.join(dataDir, "postgres-password"));
  await expect(startEmbedded(dataDir)).rejects.toThrow("postgres-password is missing");
});
