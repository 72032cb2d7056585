import { parse, serialize } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import { anonymous, type Actor } from "@/lib/access/actor";
import { applicationActor, knowsSecret } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { tokenActor, verifyAccessToken, type AccessToken } from "@/lib/oauth/access-tokens";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { findSession, type SignedIn } from "@/lib/sessions/find-session";

declare module "fastify" {
  interface FastifyRequest {
    actor: Actor;
    /** Set when the caller is a person with a session cookie. A token never sets it, or it could sign in elsewhere. */
    signedIn: SignedIn | undefined;
    /** Set when the caller sent a Bearer token. */
    token: AccessToken | undefined;
  }
  interface FastifyContextConfig {
    /** Lets anonymous callers reach the handler. */
    public?: boolean;
    /** The handler checks the caller's credential itself. */
    ownCredential?: boolean;
  }
}

/** Every way to read `Basic` as an id and a secret: RFC 7617's, and Casdoor's documented `Basic <id> <secret>`. */
export function* basicCredentials(header: string): Generator<[string, string]> {
  if (!/^basic /i.test(header)) return;
  const text = header.slice(6).trim();
  const separator = text.includes(" ") ? " " : ":";
  const pair = separator === " " ? text : Buffer.from(text, "base64").toString();
  // An imported client id may itself hold the separator.
  for (
    let at = pair.indexOf(separator), tries = 0;
    at > 0 && tries < 8;
    at = pair.indexOf(separator, at + 1), tries++
  ) {
    yield [pair.slice(0, at), pair.slice(at + 1)];
  }
}

export function bearerToken(header = ""): string | undefined {
  return /^bearer +(\S+)$/i.exec(header)?.[1];
}

async function authorizedActor(ctx: Context, header: string, ip: string): Promise<Actor> {
  for (const [clientId, secret] of basicCredentials(header)) {
    const client = clientId.includes("\0") ? undefined : await ctx.clients.find(clientId);
    if (client && knowsSecret(client, secret)) return applicationActor(client.application, ip);
  }
  throw new Refusal("auth.invalid");
}

/** Sets `request.actor` for an application seen a moment ago, without the promise that `identifyCaller` costs. */
export function recognizeCaller(ctx: Context, request: FastifyRequest): boolean {
  for (const [clientId, secret] of basicCredentials(request.headers.authorization ?? "")) {
    const client = ctx.clients.held(clientId);
    if (!client || !knowsSecret(client, secret)) continue;
    request.actor = applicationActor(client.application, request.ip);
    return true;
  }
  return false;
}

/** Browsers say where a request comes from. Other programs say nothing, and cannot be tricked into sending a cookie. */
export function isCrossOrigin(ctx: Context, { headers }: FastifyRequest): boolean {
  if (headers.origin !== undefined) return headers.origin !== ctx.config.url;
  return !["same-origin", "none", undefined].includes(headers["sec-fetch-site"]);
}

/** Sets `request.actor`, and turns away anonymous callers unless the route is public. */
export async function identifyCaller(ctx: Context, request: FastifyRequest): Promise<void> {
  const { authorization, cookie } = request.headers;
  if (request.routeOptions.config.ownCredential) {
    request.actor = anonymous(request.ip);
    return;
  }
  const jwt = bearerToken(authorization);
  if (jwt) {
    request.token = await verifyAccessToken(ctx, jwt);
    if (!request.token) throw new Refusal("auth.invalid");
    request.actor = tokenActor(request.token, request.ip);
    return;
  }
  if (authorization) {
    request.actor = await authorizedActor(ctx, authorization, request.ip);
    return;
  }
  const signedIn = await findSession(ctx, cookie && parse(cookie)[ctx.sessionCookie.name], request.ip);
  if (signedIn && isCrossOrigin(ctx, request)) throw new Refusal("auth.cross_origin");
  if (!signedIn && !request.routeOptions.config.public) throw new Refusal("auth.required");
  request.signedIn = signedIn;
  request.actor = signedIn?.actor ?? anonymous(request.ip);
}

export function setCookie(reply: FastifyReply, { name, value, options }: Cookie): void {
  reply.header("set-cookie", serialize(name, value, options));
}
