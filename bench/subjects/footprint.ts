import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { startGatehouse } from "../harness/gatehouse";
import { quantile } from "../harness/measure";
import { addPeople } from "../harness/people";
import { startServer, type LocalServer } from "../harness/process";
import type { Comparison } from "../harness/report";

const IDLE_MS = 30_000;

function within(limit: number, unit: Comparison["unit"], measure: string, ours: number): Comparison {
  return { measure, unit, ours, peer: { name: "the limit", value: limit }, bar: { costs: 1 } };
}

async function read({ port }: LocalServer, path: string): Promise<string> {
  const response = await fetch(`http://127.0.0.1:${port}${path}`);
  assert.equal(response.status, 200, path);
  return response.text();
}

/** Every script file that the page names, but the polyfills that only old browsers fetch. */
async function scriptKilobytes(server: LocalServer): Promise<number> {
  const html = (await read(server, "/")).replace(/<script[^>]*\bnomodule\b[^>]*>/gi, "");
  const paths = [...new Set(html.match(/\/_next\/static\/[^"\\]+\.js/g))];
  assert(paths.length > 0, "The sign-in page names no script.");
  const scripts = await Promise.all(paths.map((path) => read(server, path)));
  return scripts.reduce((sum, script) => sum + gzipSync(script).length, 0) / 1000;
}

function residentMegabytes({ pid }: LocalServer): number {
  return (Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" })) * 1024) / 1e6;
}

/** From launching the command, embedded database included, to having the sign-in page. */
async function startMs(dataDir: string): Promise<number> {
  const start = performance.now();
  const server = await startServer(["dist/gatehouse.js", "start"], { GATEHOUSE_DATA_DIR: dataDir });
  try {
    assert.match(await read(server, "/"), /type="password"/);
    return performance.now() - start;
  } finally {
    await server.stop();
  }
}

export default async function* footprint(): AsyncGenerator<Comparison> {
  const gatehouse = await startGatehouse();
  try {
    await addPeople(gatehouse, 10);
    for (const route of ["/account", "/admin", "/admin/users"]) await gatehouse.page(route);
    yield within(200, "kB", "Scripts of the sign-in page, gzipped", await scriptKilobytes(gatehouse));
    await sleep(IDLE_MS);
    yield within(300, "MB", "Resident memory of an idle node", residentMegabytes(gatehouse));

    await gatehouse.halt();
    const starts: number[] = [];
    for (let n = 0; n < 3; n++) starts.push(await startMs(gatehouse.dataDir));
    yield within(5000, "ms", "A warm start, to the sign-in page", quantile(starts, 0.5));
  } finally {
    await gatehouse.stop();
  }
}
