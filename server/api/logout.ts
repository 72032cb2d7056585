import { Refusal } from "@/lib/refusal";
import { signOut } from "@/lib/sessions/sign-out";
import { isCrossOrigin, setCookie } from "./callers";
import { ok } from "./envelope";
import type { Routes } from "./types";

export const logoutRoutes: Routes = (api, ctx) => {
  api.post("/api/logout", { config: { public: true } }, async (request, reply) => {
    if (isCrossOrigin(ctx, request)) throw new Refusal("auth.cross_origin");
    if (request.signedIn) await signOut(ctx, request.signedIn);
    setCookie(reply, ctx.sessionCookie.cleared);
    return ok();
  });
};
