import type { FastifyReply, FastifyRequest } from "fastify";
import { codeRequestOf, findClientPortal, oauthQuery, presentAppLogin, type OAuthQuery } from "@/lib/casdoor/app-login";
import { loginBody, loginCode, loginCredentials, reusesSession } from "@/lib/casdoor/portal";
import { sessionSeconds, signupBody, signupRequest } from "@/lib/casdoor/portal";
import { presentFactors, STEP_MARKERS, takeSecondStep, takesSecondStep } from "@/lib/casdoor/second-step";
import type { Context } from "@/lib/context";
import { iamOf, type IamStep } from "@/lib/iam/iam";
import { signInWithCode } from "@/lib/mailed-sign-in/sign-in";
import { checkCodeRequest, issueCode, type CodeRequest } from "@/lib/oauth/codes";
import { Refusal } from "@/lib/refusal";
import { findSession, type SignedIn } from "@/lib/sessions/find-session";
import { admits, type Visit } from "@/lib/sign-in/finish-sign-in";
import { requirePendingSignIn, type PendingSignIn } from "@/lib/sign-in/pending";
import { findPortal, type PortalRequest } from "@/lib/sign-in/portal";
import { returnAddress } from "@/lib/sign-in/return-address";
import { shedIfBusy } from "@/lib/throttle/shed";
import { isCrossOrigin, setCookie } from "./callers";
import { ok } from "./envelope";
import { browserOf, pendingToken } from "./pending";
import type { Routes } from "./types";

interface ApiVisit extends Visit {
  /** Set when the caller wants an authorization code. */
  codeRequest?: CodeRequest;
}

async function visitOf(
  ctx: Context,
  request: FastifyRequest & { body: PortalRequest; query: OAuthQuery },
  wantsCode: boolean,
): Promise<ApiVisit> {
  // Another site must not sign a browser in to an account of its choosing.
  if (isCrossOrigin(ctx, request)) throw new Refusal("auth.cross_origin");
  shedIfBusy(ctx);
  const { body, query } = request;
  const visitor = browserOf(request);
  if (!wantsCode) return { ...visitor, portal: await findPortal(ctx, body) };
  const [portal, codeRequest] = [await findClientPortal(ctx, query, body), codeRequestOf(query)];
  checkCodeRequest(portal.application, codeRequest);
  return { ...visitor, portal, codeRequest };
}

async function admitted(ctx: Context, { portal, codeRequest }: ApiVisit, person: SignedIn): Promise<object> {
  const { application, next } = portal;
  if (codeRequest) return { ...ok(await issueCode(ctx, { ...person, application }, codeRequest)), step: "signed-in" };
  return { ...ok(person.actor.name), step: "signed-in", redirect: returnAddress(ctx.config, next) };
}

async function answer(ctx: Context, reply: FastifyReply, visit: ApiVisit, outcome: IamStep): Promise<object> {
  if (outcome.step === "handover") throw new Refusal("iam.unfinished");
  if ("cookie" in outcome) setCookie(reply, outcome.cookie);
  if (outcome.step === "second-step" || outcome.step === "enrol") {
    const { step, userId, redirect } = outcome;
    return { ...ok(STEP_MARKERS[step], step === "enrol" ? null : await presentFactors(ctx, userId)), step, redirect };
  }
  if (!visit.codeRequest) return { ...ok(outcome.name), step: outcome.step, redirect: outcome.redirect };
  if (outcome.step !== "signed-in") throw new Refusal("sign_in.unverified");
  const person = await findSession(ctx, outcome.cookie.value, visit.ip);
  if (!person) throw new Refusal("auth.invalid");
  return admitted(ctx, visit, person);
}

async function pendingFor(ctx: Context, request: FastifyRequest, visit: ApiVisit): Promise<PendingSignIn> {
  const pending = await requirePendingSignIn(ctx, pendingToken(ctx, request), "second-step");
  // The first step passed the rules of its own application, and of no other.
  if (visit.codeRequest && visit.portal.application.id !== pending.portal.application.id) {
    throw new Refusal("sign_in.expired", { message: "This sign-in began at another application. Sign in again." });
  }
  return pending;
}

export const signInRoutes: Routes = (api, ctx) => {
  const config = { public: true };
  const querystring = oauthQuery;

  api.get("/api/get-app-login", { config, schema: { querystring } }, async ({ query }) =>
    ok(await presentAppLogin(ctx, await findClientPortal(ctx, query))),
  );

  api.post("/api/login", { config, schema: { querystring, body: loginBody } }, async (request, reply) => {
    const { body, signedIn } = request;
    const visit = { ...(await visitOf(ctx, request, body.type === "code")), seconds: sessionSeconds(body) };
    if (takesSecondStep(body)) {
      return answer(ctx, reply, visit, await takeSecondStep(ctx, visit, await pendingFor(ctx, request, visit), body));
    }
    if (signedIn && reusesSession(body) && admits(visit.portal, signedIn)) return admitted(ctx, visit, signedIn);
    const mailed = loginCode(body);
    const outcome = await (mailed
      ? signInWithCode(ctx, visit, mailed)
      : iamOf(ctx).signIn(visit, loginCredentials(body)));
    // Clients take any "ok" for a sign-in.
    if (outcome.step === "verify-email") throw new Refusal("sign_in.unverified");
    return answer(ctx, reply, visit, outcome);
  });

  api.post("/api/signup", { config, schema: { querystring, body: signupBody } }, async (request, reply) => {
    const { body, query } = request;
    const visit = await visitOf(ctx, request, body.type === "code" || query.responseType === "code");
    return answer(ctx, reply, visit, await iamOf(ctx).signUp(visit, signupRequest(body)));
  });
};
