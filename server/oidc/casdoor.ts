import type { IncomingMessage } from "node:http";
import { Readable } from "node:stream";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import type { Context } from "@/lib/context";
import { findToken } from "@/lib/oauth/store";
import { BODY_LIMIT } from "../api/bodies";
import { TOKEN_PATH } from "./paths";

// Rewrites the token requests of Casdoor's SDKs as standard ones. It accepts nothing: the provider judges them all.

const REFRESH_PATH = "/api/login/oauth/refresh_token";

/** The SDKs refresh at an address of their own. */
export function standardUrl({ url = "/" }: IncomingMessage): string {
  return url === REFRESH_PATH ? TOKEN_PATH : url;
}

const jsonFields = z.record(z.string(), z.string().nullable());

const invalid = (statusCode: number, message: string): Error => Object.assign(new Error(message), { statusCode });

async function readJson(payload: Readable): Promise<z.infer<typeof jsonFields>> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Destroying the request would take the refusal's connection with it.
  for await (const chunk of payload.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > BODY_LIMIT) throw invalid(413, "the body is larger than 1 MB");
    chunks.push(chunk);
  }
  try {
    return jsonFields.parse(JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    // The parser's own message quotes the body, which holds a secret.
    throw invalid(400, "the body is not a JSON object of strings");
  }
}

async function jsonAsForm({ headers }: FastifyRequest, _reply: FastifyReply, payload: Readable): Promise<Readable> {
  if (!/^application\/json\b/i.test(headers["content-type"] ?? "")) return payload;
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(await readJson(payload))) if (value) form.set(name, value);
  const body = Buffer.from(form.toString());
  headers["content-type"] = "application/x-www-form-urlencoded";
  headers["content-length"] = String(body.length);
  return Readable.from(body, { objectMode: false });
}

/** The same credentials twice count once. Two that differ stay, and the provider refuses them. */
function dropRepeatedSecret({ headers }: FastifyRequest, form: URLSearchParams): void {
  const inBody = Buffer.from(`${form.get("client_id")}:${form.get("client_secret") ?? ""}`).toString("base64");
  if (headers.authorization === `Basic ${inBody}`) delete headers.authorization;
}

/**
 * A confidential client may leave out the redirect URI, because only its secret can redeem the code. The SDKs send no
 * nonce, so a code that has one belongs to an OpenID Connect client, which is held to the standard.
 */
async function recallRedirectUri(ctx: Context, form: URLSearchParams): Promise<void> {
  if (form.get("grant_type") !== "authorization_code" || form.get("redirect_uri")) return;
  const code = await findToken(ctx, "AuthorizationCode", form.get("code") ?? "");
  const { clientId, redirectUri, nonce } = code?.payload ?? {};
  if (typeof clientId !== "string" || typeof redirectUri !== "string" || nonce) return;
  const client = await ctx.clients.find(clientId);
  if (client?.application.clientType === "confidential") form.set("redirect_uri", redirectUri);
}

/** Puts the layer in front of the token route, which must be added afterwards. */
export function understandCasdoorSdks(app: FastifyInstance, ctx: Context): void {
  app.addHook("onRoute", (route) => {
    if (route.url !== TOKEN_PATH) return;
    route.preParsing = [jsonAsForm, route.preParsing ?? []].flat();
    route.preValidation = [standardize, route.preValidation ?? []].flat();
  });

  async function standardize(request: FastifyRequest): Promise<void> {
    if (!(request.body instanceof URLSearchParams)) return;
    dropRepeatedSecret(request, request.body);
    await recallRedirectUri(ctx, request.body);
  }
}
