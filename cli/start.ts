import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { parseConfig } from "@/lib/config";
import { StartupError } from "@/lib/instance/startup-error";
import { preloadOidcProvider } from "@/server/oidc/preload";

export async function run(args: string[]): Promise<void> {
  const flag = { type: "boolean", default: false } as const;
  const { values: options } = parseArgs({ args, options: { demo: flag, dev: flag } });
  const config = parseConfig(process.env);
  await preloadOidcProvider();
  const { startServer } = await import("@/server/start-server");

  // The listeners stay: under npm, one Ctrl-C arrives twice, and the second must not cut the drain short.
  const stopping = new AbortController();
  for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => stopping.abort());
  const stopRequested = once(stopping.signal, "abort").then(() => undefined);

  // A start that is told to stop gets a moment to finish and undo itself, but it may be waiting on another node's
  // migration. It is safe to abandon, because every step is atomic.
  const abandoned = stopRequested.then(() => sleep(5000, undefined));
  const server = await Promise.race([startServer(config, options), abandoned]);
  if (!server) return;

  if (server.notices.length > 0) console.log(`\n${server.notices.join("\n")}`);
  console.log(`\nGatehouse is ready at ${config.url}\n`);
  const failure = await Promise.race([stopRequested, server.failed]);
  await server.stop();
  if (failure) throw new StartupError(failure);
  console.log("Gatehouse has stopped.");
}
