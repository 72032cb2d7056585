import type { Config } from "@/lib/config";
import { createContext } from "@/lib/context";
import { publishContext } from "@/lib/context-slot";
import { checkSecret } from "@/lib/instance/check-secret";
import { openStorage } from "@/lib/instance/storage";
import { Refusal } from "@/lib/refusal";
import { prepareInstance } from "@/lib/setup/prepare-instance";
import { buildApi } from "./api";
import { checkPort, listen } from "./listen";
import { createLog } from "./log";
import { refuseVisitors } from "./node-role";
import { captureConsole } from "./observe/console";
import { mountPages } from "./pages";
import { services, startServices } from "./services";

export interface Server {
  /** What the person starting it should be told. */
  notices: string[];
  /** Resolves, with a line for the operator, if the server can no longer do its work. */
  failed: Promise<string>;
  stop(): Promise<void>;
}

/** Starts each part in turn. Stopping, or a failure on the way, undoes them in reverse. */
export async function startServer(config: Config, { demo, dev }: { demo: boolean; dev: boolean }): Promise<Server> {
  const log = createLog(config.logLevel, process.stdout);
  const undo: (() => Promise<void> | void)[] = [];
  async function stop(): Promise<void> {
    for (const step of undo.splice(0).reverse()) {
      await Promise.resolve(step()).catch((err: unknown) => log.error({ err }, "A part of the server failed to stop"));
    }
  }

  try {
    await checkPort(config);
    const { databaseUrl, secret, embedded, close } = await openStorage(config);
    undo.push(close);

    const ctx = await createContext({ config, databaseUrl, secret, log });
    undo.push(ctx.close);
    await checkSecret(ctx);
    publishContext(ctx);
    const notices = await prepareInstance(ctx, { demo });
    if (embedded?.relocatedTo) {
      notices.unshift(
        `The database is kept in ${embedded.relocatedTo}, because it cannot run as root and ${config.dataDir} is closed to other users.`,
      );
    }

    const running = await startServices(ctx, services);
    undo.push(running.stop);

    const app = buildApi(ctx);
    app.addHook("onRequest", (request, _reply, done) => {
      done(request.url.startsWith("/api/health") && !running.healthy() ? new Refusal("server.unavailable") : undefined);
    });
    // In development, Next's own reports are the more useful.
    if (!dev) undo.push(captureConsole(log));
    if (config.role === "worker") refuseVisitors(app);
    else await mountPages(app, config, dev);
    undo.push(await listen(app, config));

    const failed = new Promise<string>((resolve) => {
      void embedded?.exited.then((why) => resolve(`The embedded database stopped (${why}); start Gatehouse again.`));
    });
    return { notices, failed, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
