import { parse } from "cookie";
import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { admit, type Visitor } from "@/lib/forward-auth/admit";
import { forwardedHeaders, forwardQuery } from "@/lib/forward-auth/schemas";
import { CALLBACK_PATH, findSite } from "@/lib/forward-auth/site";
import { finishTrip, startTrip, type Redirect } from "@/lib/forward-auth/trip";
import { isRefusal, Refusal } from "@/lib/refusal";
import { page } from "../oidc/page";
import { bearerToken, setCookie } from "./callers";
import { refused } from "./envelope";
import { refusalFor } from "./errors";
import type { Routes } from "./types";

const wantsPage = ({ headers }: FastifyRequest): boolean => headers.accept?.includes("text/html") === true;

/** A proxy takes any 2xx for yes, so here no refusal keeps the API's usual 200. */
function sendRefusal(error: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const refusal = refusalFor(error, request);
  reply.code(refusal.status === 200 ? 403 : refusal.status);
  if (refusal.status === 401) reply.header("www-authenticate", "Bearer");
  if (refusal.retryAfterSeconds) reply.header("retry-after", refusal.retryAfterSeconds);
  if (wantsPage(request)) {
    const { headers, html } = page({ title: "You cannot open this page", text: refusal.message });
    reply.headers(headers).send(html);
  } else {
    reply.send(refused(refusal));
  }
}

/** Percent-encodes all but visible ASCII, so that any name fits in a header. */
const headerValue = (text: string): string => text.replace(/[^!-$&-~]+/g, encodeURIComponent);

/** Each is sent even when empty, so that the proxy always overwrites what the caller supplied. */
function identityHeaders({ subject, user, roles }: Visitor): Record<string, string> {
  return {
    "x-gatehouse-user": headerValue(subject),
    "x-gatehouse-user-id": headerValue(user.id),
    "x-gatehouse-email": headerValue(user.email ?? ""),
    "x-gatehouse-email-verified": String(user.emailVerified),
    "x-gatehouse-roles": headerValue(roles.join(",")),
  };
}

function redirect(reply: FastifyReply, { location, cookies }: Redirect): FastifyReply {
  for (const cookie of cookies) setCookie(reply, cookie);
  return reply.redirect(location, 303);
}

export const forwardAuthRoutes: Routes = (api, ctx) => {
  const options = {
    config: { ownCredential: true },
    schema: { querystring: forwardQuery, headers: forwardedHeaders },
    errorHandler: sendRefusal,
  };
  api.get("/api/forward-auth", options, async (request, reply) => {
    const { headers, query, ip } = request;
    const { origin } = new URL(`${headers["x-forwarded-proto"]}://${headers["x-forwarded-host"]}`);
    const { "x-forwarded-method": method, "x-forwarded-uri": target } = headers;
    const site = await findSite(ctx, query.application, origin);
    const cookies = parse(headers.cookie ?? "");
    // nginx cannot pass on a redirect from its check, so it asks a second time for the answer to show.
    const interactive = query.interactive === "true";

    if (target.split("?", 1)[0] === CALLBACK_PATH) {
      if (!interactive) throw new Refusal("forward.sign_in");
      const params = new URLSearchParams(target.slice(CALLBACK_PATH.length));
      return redirect(reply, await finishTrip(ctx, site, cookies, params));
    }
    try {
      const visitor = await admit(ctx, site, {
        method,
        target,
        bearer: bearerToken(headers.authorization),
        cookies,
        ip,
      });
      return await reply.headers(identityHeaders(visitor)).send();
    } catch (error) {
      // A redirect would lose a form's data without a word, and means nothing to a script.
      const canTravel = interactive && method === "GET" && wantsPage(request);
      if (!canTravel || !isRefusal(error, "forward.sign_in")) throw error;
      return redirect(reply, startTrip(ctx, site, cookies, { target }));
    }
  });
};
