import type { FastifyReply, FastifyRequest } from "fastify";
import { findClientPortal, oauthQuery, presentAppLogin } from "@/lib/casdoor/app-login";
import { loginBody, loginCredentials, reusesSession } from "@/lib/casdoor/portal";
import { sessionSeconds, signupBody, signupRequest } from "@/lib/casdoor/portal";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { admits, type SignInStep, type Visit } from "@/lib/sign-in/finish-sign-in";
import { signInWithPassword } from "@/lib/sign-in/password-sign-in";
import { findPortal, type PortalRequest } from "@/lib/sign-in/portal";
import { returnAddress } from "@/lib/sign-in/return-address";
import { signUp } from "@/lib/sign-up/sign-up";
import { isCrossOrigin, setCookie } from "./callers";
import { ok } from "./envelope";
import type { Routes } from "./types";

/** Another site must not sign a browser in to an account of its choosing. */
function requireOwnOrigin(ctx: Context, request: FastifyRequest): void {
  if (isCrossOrigin(ctx, request)) throw new Refusal("auth.cross_origin");
}

async function visitOf(ctx: Context, request: FastifyRequest, body: PortalRequest): Promise<Visit> {
  requireOwnOrigin(ctx, request);
  return { portal: await findPortal(ctx, body), ip: request.ip, userAgent: request.headers["user-agent"] ?? "" };
}

function answer(reply: FastifyReply, outcome: SignInStep): object {
  if (outcome.step === "signed-in") setCookie(reply, outcome.cookie);
  return { ...ok(outcome.name), step: outcome.step, redirect: outcome.redirect };
}

export const signInRoutes: Routes = (api, ctx) => {
  const config = { public: true };

  api.get("/api/get-app-login", { config, schema: { querystring: oauthQuery } }, async ({ query }) =>
    ok(presentAppLogin(await findClientPortal(ctx, query))),
  );

  api.post("/api/login", { config, schema: { body: loginBody } }, async (request, reply) => {
    const { body, signedIn } = request;
    const visit = { ...(await visitOf(ctx, request, body)), seconds: sessionSeconds(body) };
    if (signedIn && reusesSession(body) && admits(visit.portal, signedIn.user)) {
      return { ...ok(signedIn.actor.name), step: "signed-in", redirect: returnAddress(ctx.config, visit.portal.next) };
    }
    const outcome = await signInWithPassword(ctx, visit, loginCredentials(body));
    // Clients take any "ok" for a sign-in.
    if (outcome.step === "verify-email") throw new Refusal("sign_in.unverified");
    return answer(reply, outcome);
  });

  api.post("/api/signup", { config, schema: { body: signupBody } }, async (request, reply) => {
    const visit = await visitOf(ctx, request, request.body);
    return answer(reply, await signUp(ctx, visit, signupRequest(request.body)));
  });
};
