import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";

export interface LocalServer {
  /** On 127.0.0.1. */
  port: number;
  pid: number;
  stop(): Promise<void>;
}

async function unusedPort(): Promise<number> {
  const probe = createServer();
  await once(probe.listen(0, "127.0.0.1"), "listening");
  const { port } = probe.address() as AddressInfo;
  await new Promise((closed) => probe.close(closed));
  return port;
}

/** Runs a Node program that serves on `PORT` and prints "is ready". No setting leaks in from the shell. */
export async function startServer(args: string[], env: Record<string, string> = {}): Promise<LocalServer> {
  const port = await unusedPort();
  const child = spawn(process.execPath, args, {
    env: { PATH: process.env.PATH, NODE_ENV: "production", HOST: "127.0.0.1", PORT: String(port), ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const closed = once(child, "close");
  process.once("exit", () => child.kill());

  await new Promise<void>((resolve, reject) => {
    let output = "";
    child.stdout.on("data", function watch(chunk: Buffer) {
      output += chunk.toString();
      if (!output.includes("is ready")) return;
      child.stdout.off("data", watch).resume();
      resolve();
    });
    closed.then(() => reject(new Error(`${args.join(" ")} ended before it was ready:\n${output}`)), reject);
  });
  return {
    port,
    pid: child.pid ?? NaN,
    async stop() {
      child.kill();
      await closed;
    },
  };
}
