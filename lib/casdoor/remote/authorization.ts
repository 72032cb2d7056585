import { createHash } from "node:crypto";
import { z } from "zod";
import { randomToken } from "@/lib/tokens";
import { addressAt, type CasdoorSettings } from "./settings";
import { parseReply, send } from "./transport";

const SCOPE = "openid profile email";

const webAddress = z.url({ protocol: /^https?$/ });
const discovery = z.object({ issuer: webAddress, authorization_endpoint: webAddress });

export async function publicAddresses(settings: CasdoorSettings): Promise<{ issuer: string; authorize: string }> {
  const issuer = settings.issuer?.replace(/\/+$/, "");
  if (issuer) return { issuer, authorize: addressAt(issuer, "/login/oauth/authorize") };
  const found = parseReply(discovery, (await send(settings, "/.well-known/openid-configuration")).body);
  return { issuer: found.issuer, authorize: found.authorization_endpoint };
}

function challengeOf(verifier: string): Record<string, string> {
  return { code_challenge_method: "S256", code_challenge: createHash("sha256").update(verifier).digest("base64url") };
}

/** An authorization request as the API takes it: mostly in camelCase. */
export function codeQuery({ clientId, redirectUri }: CasdoorSettings, verifier?: string): Record<string, string> {
  const request = { clientId, responseType: "code", redirectUri, scope: SCOPE, state: randomToken() };
  return { ...request, ...(verifier && challengeOf(verifier)) };
}

export interface HandOverRequest {
  /** A random one by default. */
  state?: string;
  /** The name of one of the application's providers, to go straight to it. */
  provider?: string;
  page?: "sign-in" | "sign-up";
  /** Asks the IAM not to settle for the session it has. */
  again?: boolean;
}

/** Send the browser to `url`. Keep `state` to compare on its return, and `verifier` for `exchangeCode`. */
export interface HandOver {
  url: string;
  state: string;
  verifier: string;
}

export async function handOver(settings: CasdoorSettings, request: HandOverRequest = {}): Promise<HandOver> {
  const { state = randomToken(), provider, page, again } = request;
  const verifier = randomToken();
  const url = new URL((await publicAddresses(settings)).authorize);
  if (page === "sign-up") url.pathname = url.pathname.replace(/\/login(\/oauth\/authorize)$/, "/signup$1");
  url.search = new URLSearchParams({
    client_id: settings.clientId,
    response_type: "code",
    redirect_uri: settings.redirectUri,
    scope: SCOPE,
    state,
    ...challengeOf(verifier),
    ...(provider && { provider_hint: provider }),
    ...(again && { prompt: "login" }),
  }).toString();
  return { url: url.href, state, verifier };
}
