import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import path from "node:path";

export const projectRoot = path.resolve(import.meta.dirname, "../..");

/** A setting given as undefined is left unset. */
export type Env = Record<string, string | undefined>;

export interface ProcessOptions {
  env?: Env;
  /** Arguments after the command, such as `--demo`. */
  args?: string[];
  /** By default, the production build's `gatehouse start`. */
  command?: string[];
  cwd?: string;
  uid?: number;
  gid?: number;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export type GatehouseProcess = ReturnType<typeof spawnGatehouse>;

/** Runs Gatehouse with the given settings only: none leak in from the developer's shell. */
export function spawnGatehouse({ env, args = [], command, ...options }: ProcessOptions) {
  const [program, ...leading] = command ?? [process.execPath, path.join(projectRoot, "dist/gatehouse.js"), "start"];
  const child = spawn(program, [...leading, ...args], {
    cwd: projectRoot,
    ...options,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });

  let output = "";
  let ended = false;
  const changes = new EventEmitter();
  const append = (text: string) => {
    output += text;
    changes.emit("change");
  };
  child.stdout.setEncoding("utf8").on("data", append);
  child.stderr.setEncoding("utf8").on("data", append);
  const exited = once(child, "close").then(([status]) => {
    ended = true;
    changes.emit("change");
    return status as number | null;
  });

  return {
    pid: child.pid as number,
    /** The exit status, or null after death by a signal. */
    exited,
    /** Everything printed so far, on either stream. */
    output: () => output,
    async waitForOutput(pattern: RegExp) {
      for (;;) {
        const match = pattern.exec(output);
        if (match) return match;
        if (ended) throw new Error(`Gatehouse ended without printing ${pattern}:\n${output}`);
        await once(changes, "change");
      }
    },
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return exited;
    },
  };
}
