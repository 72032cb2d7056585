import type { FastifyInstance } from "fastify";
import type { Config } from "@/lib/config";

/** A year, for this host alone: whether its subdomains have TLS is not ours to promise. */
const HSTS = "max-age=31536000";

/** Sets the headers that every reply carries, whether a route, the OpenID provider or Next writes it. */
export function secureReplies(app: FastifyInstance, config: Config): void {
  const secure = config.url.startsWith("https:");
  app.addHook("onRequest", ({ url }, { raw }, done) => {
    if (secure) raw.setHeader("strict-transport-security", HSTS);
    raw.setHeader("x-content-type-options", "nosniff");
    // Keeps one-time links out of every Referer. "no-referrer" would also blank the Origin that forms are checked by.
    raw.setHeader("referrer-policy", "strict-origin");
    // Data, never a document. The few routes that answer with a page replace this with their own.
    if (url.startsWith("/api/")) raw.setHeader("content-security-policy", "default-src 'none'; frame-ancestors 'none'");
    done();
  });
}
