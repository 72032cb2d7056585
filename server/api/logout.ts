import { parse } from "cookie";
import type { FastifyReply, FastifyRequest } from "fastify";
import { z } from "zod";
import { denial } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { verifyAccessToken, type AccessToken } from "@/lib/oauth/access-tokens";
import { Refusal } from "@/lib/refusal";
import { findSession } from "@/lib/sessions/find-session";
import { leaverOf, readHint, type Hint } from "@/lib/sessions/logout-hint";
import { findWayBack, signOutPath } from "@/lib/sessions/logout-return";
import { logoutRequest, type LogoutReturn } from "@/lib/sessions/schemas";
import { signOut, signOutEverywhere, type Leaver } from "@/lib/sessions/sign-out";
import { bearerToken, isCrossOrigin, setCookie } from "./callers";
import { ok } from "./envelope";
import type { Routes } from "./types";

const ssoLogoutRequest = z.object({ logoutAll: z.union([z.boolean(), z.literal(""), z.stringbool()]).optional() });

/** These routes take their parameters from the query, the body or both. */
function readParameters<T>(schema: z.ZodType<T>, { query, body }: FastifyRequest): T {
  const parsed = schema.safeParse(Object.assign({}, query, typeof body === "object" ? body : {}));
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const field = issue?.path.join(".");
  throw new Refusal("input.invalid", { field, message: `${field}: ${issue?.message}` });
}

/** A browser following a link or a form, or loading an image, as opposed to a program that wants the envelope. */
function isBrowsing({ headers }: FastifyRequest): boolean {
  return Boolean(headers.accept?.includes("text/html")) || (headers["sec-fetch-dest"] ?? "empty") !== "empty";
}

function holderOf(token: AccessToken | undefined, ip: string): Leaver | undefined {
  return token?.grant && leaverOf(token.grant.organization.name, token.grant.user, token.grant.sessionId, ip);
}

async function bearerHint(ctx: Context, jwt: string, ip: string): Promise<Hint> {
  const token = await verifyAccessToken(ctx, jwt);
  if (!token?.grant) throw new Refusal("auth.invalid");
  return { application: token.application, leaver: holderOf(token, ip) };
}

/** OpenID Connect RP-Initiated Logout 1.0 for browsers, and Casdoor's envelope for programs. */
async function logout(ctx: Context, request: FastifyRequest, reply: FastifyReply): Promise<object> {
  const { id_token_hint: jwt, ...asked } = readParameters(logoutRequest, request);
  const { headers, ip } = request;
  const browsing = isBrowsing(request);
  const bearer = bearerToken(headers.authorization);

  let hint: Hint | undefined;
  if (jwt) hint = await readHint(ctx, jwt, ip);
  else if (bearer) hint = await bearerHint(ctx, bearer, ip);
  if (hint && asked.client_id && asked.client_id !== hint.application.clientId) hint = undefined;
  const back: LogoutReturn = { ...asked, client_id: hint?.application.clientId ?? asked.client_id };

  if (!hint) {
    if (browsing) return reply.redirect(signOutPath(back), 303);
    if (jwt || bearer) throw new Refusal("logout.invalid_hint");
    if (isCrossOrigin(ctx, request)) throw new Refusal("auth.cross_origin");
  }

  // A hint ends the session it was issued in, and never whichever one this browser holds now.
  const signedIn = await findSession(ctx, parse(headers.cookie ?? "")[ctx.sessionCookie.name], ip);
  const leaver = hint ? hint.leaver : signedIn;
  if (leaver) await signOut(ctx, leaver);
  const endedOwn = signedIn !== undefined && signedIn.session.id === leaver?.session.id;
  if (endedOwn || !hint) setCookie(reply, ctx.sessionCookie.cleared);

  const { address, problem } = await findWayBack(ctx, back);
  // Another site's form comes without the cookie, so only the page can tell whether someone is still signed in.
  const maybeSignedIn = !endedOwn && (signedIn !== undefined || request.method === "POST");
  if (browsing && (maybeSignedIn || !address)) return reply.redirect(signOutPath(back), 303);
  if (problem) throw new Refusal("logout.unregistered_address", { message: `Signed out. ${problem}` });
  return address ? reply.redirect(address) : ok();
}

export const logoutRoutes: Routes = (api, ctx) => {
  const methods = { method: ["GET", "POST"], exposeHeadRoute: false };

  api.route({
    ...methods,
    url: "/api/logout",
    config: { ownCredential: true },
    handler: (request, reply) => logout(ctx, request, reply),
  });

  api.route({
    ...methods,
    url: "/api/sso-logout",
    async handler(request, reply) {
      const { logoutAll } = readParameters(ssoLogoutRequest, request);
      const leaver = request.signedIn ?? holderOf(request.token, request.ip);
      if (!leaver) throw denial(request.actor);
      await (logoutAll === false ? signOut : signOutEverywhere)(ctx, leaver);
      if (request.signedIn) setCookie(reply, ctx.sessionCookie.cleared);
      return ok();
    },
  });
};
