import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { call, login, mayRead, visitor, type Reply } from "./client";

interface Target {
  url: string;
  pid: number;
}

async function residentMegabytes(pid: number) {
  const { stdout } = await promisify(execFile)("ps", ["-o", "rss=", "-p", String(pid)]);
  return Number(stdout) / 1024;
}

/** Sends wrong passwords, each from a network and for a name of its own, so that no throttle helps the node. */
export async function floodSignIn(node: Target, { attempts, atOnce }: { attempts: number; atOnce: number }) {
  const replies: Reply[] = [];
  const decisions: { allowed: boolean; ms: number }[] = [];
  const megabytes = [await residentMegabytes(node.pid)];

  let sent = 0;
  const guessers = Array.from({ length: atOnce }, async () => {
    while (sent++ < attempts) replies.push(await call(node, "/api/login", login(`nobody${sent}`), visitor(sent)));
  });
  async function meanwhile(pauseMs: number, look: () => Promise<unknown>) {
    for (; replies.length < attempts; await sleep(pauseMs)) await look();
  }
  await Promise.all([
    ...guessers,
    meanwhile(200, async () => megabytes.push(await residentMegabytes(node.pid))),
    meanwhile(20, async () => {
      const askedAt = performance.now();
      decisions.push({ allowed: (await mayRead(node, "handbook")).allowed, ms: performance.now() - askedAt });
    }),
  ]);
  return { replies, decisions, grownMegabytes: Math.max(...megabytes) - megabytes[0] };
}
