import type { Context } from "@/lib/context";
import { authorizePath } from "@/lib/oauth/authorization-request";
import { checkCodeRequest } from "@/lib/oauth/codes";
import { findGrant, type LiveGrant } from "@/lib/oauth/grants";
import { findToken, spendToken } from "@/lib/oauth/store";
import { Refusal } from "@/lib/refusal";
import type { Cookie } from "@/lib/sessions/cookie";
import { digest, randomToken } from "@/lib/tokens";
import { cookieName, openFor, sealFor, siteCookie, type Cookies } from "./cookies";
import { callbackOf, checkSite, type Site } from "./site";

// A browser's trip to the portal and back is an ordinary authorization with PKCE, whose client is Gatehouse itself.
// So the application's rules on who may sign in, second steps and consent all apply.

const TRIP_SECONDS = 60 * 60;

/** A longer address would not fit in the portal's `next`. */
const MAX_TARGET_LENGTH = 1500;

export interface Redirect {
  location: string;
  cookies: Cookie[];
}

interface Trip {
  /** The path and query to come back to. */
  target: string;
  isRetry?: boolean;
}

export function startTrip(ctx: Context, site: Site, cookies: Cookies, { target, isRetry }: Trip): Redirect {
  checkSite(ctx, site);
  // Tabs share one verifier, so that opening a second does not spoil the first.
  const verifier = cookies[cookieName(site, "trip")]?.match(/^[\w-]{43}$/)?.[0] ?? randomToken();
  const request = { redirectUri: callbackOf(site), codeChallenge: digest(verifier), codeChallengeMethod: "S256" };
  checkCodeRequest(site.application, request);
  const state = `${isRetry ? "retry" : "first"} ${target.length > MAX_TARGET_LENGTH ? "/" : target}`;
  const query = new URLSearchParams({
    client_id: site.application.clientId,
    response_type: "code",
    scope: "openid profile email",
    redirect_uri: request.redirectUri,
    code_challenge: request.codeChallenge,
    code_challenge_method: request.codeChallengeMethod,
    state: sealFor(ctx, site, "state", state),
  });
  const cookie = siteCookie(site, "trip", verifier, TRIP_SECONDS);
  return { location: ctx.config.url + authorizePath(query), cookies: [cookie] };
}

async function redeem(ctx: Context, site: Site, code: string, verifier: string): Promise<LiveGrant | undefined> {
  const token = await findToken(ctx, "AuthorizationCode", code);
  if (!token?.grantId || token.expiresAt <= ctx.now()) return undefined;
  const { redirectUri, codeChallenge } = token.payload;
  if (redirectUri !== callbackOf(site) || codeChallenge !== digest(verifier)) return undefined;
  const grant = await findGrant(ctx, token.grantId);
  if (grant?.applicationId !== site.application.id) return undefined;
  return (await spendToken(ctx, "AuthorizationCode", code)) ? grant : undefined;
}

/** Answers the callback: trades its code for the site's own cookie. */
export async function finishTrip(
  ctx: Context,
  site: Site,
  cookies: Cookies,
  query: URLSearchParams,
): Promise<Redirect> {
  checkSite(ctx, site);
  const state = openFor(ctx, site, "state", query.get("state") ?? "");
  const [, attempt, target] = state?.match(/^(\w+) (.+)$/) ?? [];
  if (!target) throw new Refusal("forward.trip_failed");
  if (query.get("error") === "access_denied") throw new Refusal("forward.declined");

  const [code, verifier] = [query.get("code"), cookies[cookieName(site, "trip")]];
  const grant = code && verifier ? await redeem(ctx, site, code, verifier) : undefined;
  if (!grant) {
    // Back, a slow sign-in and a mailed link opened elsewhere all end here. Only once, or blocked cookies would loop.
    if (attempt === "first") return startTrip(ctx, site, cookies, { target, isRetry: true });
    throw new Refusal("forward.trip_failed");
  }
  const seconds = Math.floor((grant.expiresAt.getTime() - ctx.now().getTime()) / 1000);
  const pass = siteCookie(site, "pass", sealFor(ctx, site, "pass", grant.id), seconds);
  return { location: site.origin + target, cookies: [pass, siteCookie(site, "trip", "", 0)] };
}
