import { IncomingMessage } from "node:http";
import { parse } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import { LRUCache } from "lru-cache";
import type { Context } from "@/lib/context";
import { AUTHORIZE_PATH } from "@/lib/oauth/authorization-request";
import { findSession } from "@/lib/sessions/find-session";
import { unknownClientPage } from "./error-pages";
import type { Exchange } from "./exchange";
import { createProvider } from "./provider";

/** A request in standard form: what the provider is shown in place of the one that arrived. */
export interface StandardRequest {
  path: string;
  params: URLSearchParams;
  authorization?: string;
}

export type Forward = (request: FastifyRequest, reply: FastifyReply, standard: StandardRequest) => Promise<void>;

/** The client id in Basic credentials, which RFC 6749 has form-encoded. */
function basicClientId(authorization = ""): string | undefined {
  if (!/^basic /i.test(authorization)) return undefined;
  const [id] = Buffer.from(authorization.slice(6), "base64").toString().split(":");
  return new URLSearchParams(`id=${id}`).get("id") ?? undefined;
}

/** Built afresh, so that the provider's addresses come from our settings and never from a caller's headers. */
function providerRequest(origin: URL, request: FastifyRequest, standard: StandardRequest): IncomingMessage {
  const { path, params, authorization } = standard;
  const message = new IncomingMessage(request.raw.socket);
  message.headers = { host: origin.host, "x-forwarded-proto": origin.protocol.slice(0, -1), authorization };
  if (path === AUTHORIZE_PATH) {
    Object.assign(message, { method: "GET", url: `${path}?${params}` });
  } else {
    const body = params.toString();
    Object.assign(message, { method: "POST", url: path });
    message.headers["content-type"] = "application/x-www-form-urlencoded";
    message.headers["content-length"] = String(body.length);
    message.push(body);
  }
  message.complete = true;
  message.push(null);
  return message;
}

/** Hands requests to oidc-provider. A provider's keys are fixed when it is built, so each signing key has its own. */
export function createForward(ctx: Context): Forward {
  const origin = new URL(ctx.config.url);
  const providers = new LRUCache<string, ReturnType<typeof createProvider>>({ max: 200 });

  return async (request, reply, standard) => {
    const { path, params, authorization } = standard;
    const clientId = basicClientId(authorization) ?? params.get("client_id") ?? undefined;
    const client = clientId && !clientId.includes("\0") ? await ctx.clients.find(clientId) : undefined;
    if (!client && path === AUTHORIZE_PATH) {
      const { headers, html } = unknownClientPage(clientId);
      return reply.code(400).headers(headers).send(html);
    }
    if (!client) {
      if (authorization) reply.header("www-authenticate", `Basic realm="${ctx.config.url}"`);
      return reply.code(401).send({ error: "invalid_client", error_description: "client authentication failed" });
    }

    // PostgreSQL cannot store one.
    if ([...params.values()].some((value) => value.includes("\0"))) {
      return reply.code(400).send({ error: "invalid_request", error_description: "a parameter holds a NUL character" });
    }

    const exchange: Exchange = { client, params, ip: request.ip };
    if (path === AUTHORIZE_PATH) {
      const cookie = parse(request.headers.cookie ?? "")[ctx.sessionCookie.name];
      exchange.signedIn = await findSession(ctx, cookie, request.ip);
    }
    const key = await ctx.keyring.current(client.application);
    const handle = providers.get(key.kid) ?? createProvider(ctx, key);
    providers.set(key.kid, handle);

    for (const [name, value] of Object.entries(reply.getHeaders())) if (value) reply.raw.setHeader(name, value);
    reply.hijack();
    await handle(Object.assign(providerRequest(origin, request, standard), { exchange }), reply.raw);
  };
}
