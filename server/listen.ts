import { once } from "node:events";
import { createServer, type Socket } from "node:net";
import type { FastifyInstance } from "fastify";
import type { Config } from "@/lib/config";
import { errorCode, StartupError } from "@/lib/instance/startup-error";

const drainMs = 8000;

/** Rethrows a failure to listen as one line that names the setting to change. */
function explainListenError({ host, port }: Config, error: unknown): never {
  switch (errorCode(error)) {
    case "EADDRINUSE":
      throw new StartupError(`Port ${port} is already in use; stop the program that has it, or set PORT to another.`);
    case "EACCES":
      throw new StartupError(`This user may not listen on port ${port}; set PORT to 1024 or above.`);
    case "EADDRNOTAVAIL":
    case "ENOTFOUND":
    case "EAI_AGAIN":
      throw new StartupError(`${host} is not an address of this machine; set HOST to 127.0.0.1, or 0.0.0.0 for all.`);
    default:
      throw error;
  }
}

/** Finds a busy port before a first start has spent its one-time output, such as the setup link. */
export async function checkPort(config: Config): Promise<void> {
  const probe = createServer((socket) => socket.destroy()).listen(config.port, config.host);
  await once(probe, "listening").catch((error: unknown) => explainListenError(config, error));
  await once(probe.close(), "close");
}

/** Starts serving. The function it returns stops that, giving requests under way a few seconds to finish. */
export async function listen(app: FastifyInstance, config: Config): Promise<() => Promise<void>> {
  const sockets = new Set<Socket>();
  app.server.on("connection", (socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  await app.ready();
  // Fastify's own listen() would log a line for every network interface.
  app.server.listen(config.port, config.host);
  await once(app.server, "listening").catch((error: unknown) => explainListenError(config, error));

  return async () => {
    const deadline = Date.now() + drainMs;
    // Node would wait for connections that fall idle later, and for those a browser opens ahead of need.
    const sweep = setInterval(() => {
      app.server.closeIdleConnections();
      for (const socket of sockets) if (socket.bytesRead === 0 || Date.now() > deadline) socket.destroy();
    }, 50);
    await once(app.server.close(), "close");
    clearInterval(sweep);
    await app.close();
  };
}
