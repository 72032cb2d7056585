import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Config } from "@/lib/config";
import { StartupError } from "@/lib/instance/startup-error";
import { pageRequestId } from "./observe/console";
import { bodyFits, stampHeaders } from "./page-request";
import { securePage } from "./page-security";

/** Hands Next every request outside /api that Fastify has no route for, before Fastify reads its body. */
export async function mountPages(app: FastifyInstance, config: Config, dev: boolean): Promise<void> {
  // As in Next's own standalone server. Otherwise every start would load a compiler to read next.config.ts.
  if (!dev) process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = builtConfig(config.packageRoot);
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    // After an action redirects, Next fetches the next page from itself, and would guess the address from headers.
    __NEXT_PRIVATE_ORIGIN: ownAddress(config),
  });
  const { default: next } = await import("next");
  const publicUrl = new URL(config.url);
  const pages = next({ dev, dir: config.packageRoot, hostname: publicUrl.hostname, port: config.port });
  await pages.prepare();
  const handle = pages.getRequestHandler();

  async function servePage(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    if (!(await bodyFits(request.raw))) {
      // Discarding the rest lets a caller that is still sending see the answer.
      request.raw.resume();
      reply.code(413).type("text/plain").send("The request is larger than 1 MB. Go back and send less.");
      return;
    }
    stampHeaders(request.raw, request.ip, publicUrl);
    securePage(request.raw, reply.raw, dev);
    reply.hijack();
    await pageRequestId.run(request.id, handle, request.raw, reply.raw).catch((error: unknown) => {
      request.log.error({ err: error, reqId: request.id }, "A page failed");
      reply.raw.destroy();
    });
  }

  app.addHook("onClose", () => pages.close());
  // Not async: Next tracks every promise in the process, which the API would pay for.
  app.addHook("onRequest", (request, reply, done) => {
    if (!request.is404 || /^\/api(?:[/?]|$)/.test(request.url)) done();
    else servePage(request, reply).catch(done);
  });
}

function builtConfig(packageRoot: string): string {
  const manifest = path.join(packageRoot, ".next", "required-server-files.json");
  if (!existsSync(manifest)) throw new StartupError("The pages have not been built; run `npm run build`.");
  return JSON.stringify((JSON.parse(readFileSync(manifest, "utf8")) as { config: unknown }).config);
}

function ownAddress({ host, port }: Config): string {
  const reachable = host === "0.0.0.0" ? "127.0.0.1" : host === "::" ? "::1" : host;
  return `http://${reachable.includes(":") ? `[${reachable}]` : reachable}:${port}`;
}
