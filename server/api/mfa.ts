import type { FastifyRequest } from "fastify";
import { deleteMfa, enableMfa, initiateMfa, setPreferredMfa, verifyMfa } from "@/lib/casdoor/mfa";
import { mfaBody, mfaProof, mfaUser, type MfaCaller } from "@/lib/casdoor/mfa";
import { Refusal } from "@/lib/refusal";
import { findPendingSignIn } from "@/lib/sign-in/pending";
import { setCookie } from "./callers";
import { ok } from "./envelope";
import { browserOf, pendingToken } from "./pending";
import type { Routes } from "./types";

export const mfaRoutes: Routes = (api, ctx) => {
  // Someone who must enrol has a pending sign-in, and no session.
  const config = { public: true };

  async function callerOf(request: FastifyRequest): Promise<MfaCaller> {
    const { actor, signedIn } = request;
    const pending = await findPendingSignIn(ctx, pendingToken(ctx, request));
    if (actor.kind === "anonymous" && !pending) throw new Refusal("auth.required");
    return { actor, signedIn, pending };
  }

  api.post("/api/mfa/setup/initiate", { config, schema: { body: mfaBody } }, async (request, reply) => {
    reply.header("cache-control", "no-store");
    return ok(await initiateMfa(ctx, await callerOf(request), request.body));
  });

  api.post("/api/mfa/setup/verify", { config, schema: { body: mfaProof } }, async (request) => {
    await verifyMfa(ctx, await callerOf(request), request.body);
    return ok("OK");
  });

  api.post("/api/mfa/setup/enable", { config, schema: { body: mfaBody } }, async (request, reply) => {
    const outcome = await enableMfa(ctx, await callerOf(request), request.body, browserOf(request));
    if (outcome?.step === "signed-in") setCookie(reply, outcome.cookie);
    return { ...ok("OK"), step: outcome?.step, redirect: outcome?.redirect };
  });

  api.post("/api/set-preferred-mfa", { schema: { body: mfaBody } }, async (request) =>
    ok(await setPreferredMfa(ctx, await callerOf(request), request.body)),
  );

  api.post("/api/delete-mfa", { schema: { body: mfaUser } }, async (request) =>
    ok(await deleteMfa(ctx, await callerOf(request), request.body)),
  );
};
