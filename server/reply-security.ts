import type { FastifyInstance } from "fastify";
import type { Config } from "@/lib/config";

/** Sets the headers that every reply carries, whether a route, the OpenID provider or Next writes it. */
export function secureReplies(app: FastifyInstance, config: Config): void {
  const common = {
    // For this host alone: whether its subdomains have TLS is not ours to promise.
    ...(config.url.startsWith("https:") && { "strict-transport-security": "max-age=31536000" }),
    "x-content-type-options": "nosniff",
    // Keeps one-time links out of every Referer. "no-referrer" would also blank the Origin that forms are checked by.
    "referrer-policy": "strict-origin",
  };
  // The few API routes that answer with a page replace this policy with their own.
  const forData = { ...common, "content-security-policy": "default-src 'none'; frame-ancestors 'none'" };

  app.addHook("onRequest", (request, reply, done) => {
    if (request.url.startsWith("/api/")) reply.headers(forData);
    // Next writes to the raw response. Setting a header there is slower, so the API does not.
    else for (const [name, value] of Object.entries(common)) reply.raw.setHeader(name, value);
    done();
  });
}
