import { Auth, skipCSRFCheck, type AuthConfig } from "@auth/core";
import { decodeJwt } from "jose";
import type { Context } from "@/lib/context";
import type { Claims } from "@/lib/providers/claims";
import type { Connection } from "@/lib/providers/connection";
import { requireTls } from "@/lib/providers/require-tls";
import { isRefusal, Refusal } from "@/lib/refusal";
import { authProvider, getWithToken } from "./auth-provider";
import { providerError } from "./replies";
import type { CallbackQuery } from "./schemas";

// next-auth's handlers are called here and mounted nowhere. Their cookies go to the attempt's row and never to the
// browser, whose tabs would overwrite each other's.

/** How far ahead a provider's clock may be. Auth.js allows as much for `nbf` and `exp`, and does not look at `iat`. */
export const CLOCK_TOLERANCE_SECONDS = 30;

const BASE_PATH = "/sso";

/** Auth.js wraps what went wrong in errors of its own. */
function explain(ctx: Context, providerId: string, error: Error): Refusal {
  const inner = (error.cause as { err?: unknown } | undefined)?.err;
  const cause = inner instanceof Error ? inner : error;
  if (isRefusal(cause)) return cause;
  // Only the message: the error itself can hold tokens.
  const reason = cause.message.replace(/\.? ?Read more at .*/, "").replace(/^TODO: /, "");
  ctx.log.warn({ providerId, reason }, "A provider's answer was refused");
  const message = `The provider's answer could not be accepted (${reason}). Ask an admin to test its settings.`;
  return new Refusal("sso.invalid_reply", { message });
}

async function handle(ctx: Context, providerId: string, request: Request, config: AuthConfig): Promise<Response> {
  let failure: Error | undefined;
  const response = await Auth(request, {
    ...config,
    basePath: BASE_PATH,
    secret: ctx.vault.derive("sso"),
    trustHost: true,
    // Next checks the origin of the actions that lead here.
    skipCSRFCheck,
    logger: { error: (error) => void (failure ??= error), warn() {}, debug() {} },
  });
  if (failure) throw explain(ctx, providerId, failure);
  return response;
}

/** Where to send the browser, and the checks to keep until it is back. */
export async function authorizationRequest(
  ctx: Context,
  providerId: string,
  connection: Connection,
  params: Record<string, string>,
): Promise<{ url: string; state: string; checks: string }> {
  const address = `${ctx.config.url}${BASE_PATH}/signin/${providerId}?${new URLSearchParams(params)}`;
  const providers = [authProvider(ctx, providerId, connection)];
  const { headers } = await handle(ctx, providerId, new Request(address, { method: "POST" }), { providers });
  const url = URL.parse(headers.get("location") ?? "");
  const state = url?.searchParams.get("state");
  // A discovery document could name a `javascript:` address.
  if (!url || !state || !/^https?:$/.test(url.protocol)) throw new Refusal("sso.invalid_reply");
  requireTls(url);
  if (!connection.scope) url.searchParams.delete("scope");
  const cookies = headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  return { url: url.href, state, checks: cookies.join("; ") };
}

/** Exchanges the code, and returns what the provider says about the person. */
export async function exchangeCode(
  ctx: Context,
  providerId: string,
  connection: Connection,
  { query, checks }: { query: CallbackQuery; checks: string },
): Promise<Claims> {
  const { state = "", code = "", iss, error } = query;
  if (error === "access_denied") throw new Refusal("sso.denied");
  if (error) throw providerError("The provider reported an error", error, query.error_description);

  let received: { claims: Claims; accessToken: string | undefined } | undefined;
  const params = new URLSearchParams({ state, code, ...(iss && { iss }) });
  const address = `${ctx.config.url}${BASE_PATH}/callback/${providerId}?${params}`;
  await handle(ctx, providerId, new Request(address, { headers: { cookie: checks } }), {
    providers: [authProvider(ctx, providerId, connection, iss)],
    callbacks: {
      signIn({ account, profile }) {
        received = { claims: withIdToken({ ...profile }, account?.id_token), accessToken: account?.access_token };
        // An address ends the handler before it makes a session of its own.
        return "/";
      },
    },
  });
  if (!received) throw new Refusal("sso.invalid_reply");
  const { emailProof } = connection;
  if (emailProof.by !== "list") return received.claims;
  // Without the scope for it the list is refused, and the address is then merely unproven.
  const list = await getWithToken(ctx, emailProof.url, received.accessToken);
  const emails: unknown = list.ok ? await list.json().catch(() => []) : [];
  return { ...received.claims, emails };
}

/** Adds the claims of an ID token that Auth.js has validated. */
function withIdToken(userinfo: Claims, idToken: string | undefined): Claims {
  if (!idToken) return userinfo;
  const claims = decodeJwt(idToken);
  if ((claims.iat ?? 0) > Date.now() / 1000 + CLOCK_TOLERANCE_SECONDS) throw new Refusal("sso.clock_ahead");
  // Mixed, one source's "verified" would vouch for the other's address.
  const disagree = claims.email && userinfo.email && claims.email !== userinfo.email;
  return disagree ? claims : { ...claims, ...userinfo };
}
