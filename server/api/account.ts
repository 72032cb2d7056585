import { denial } from "@/lib/access/authorize";
import { accountPresenter } from "@/lib/casdoor/account";
import { findSessionById } from "@/lib/sessions/find-session";
import { ok } from "./envelope";
import type { Routes } from "./types";

export const accountRoutes: Routes = (api, ctx) => {
  const presentAccount = accountPresenter(ctx);

  api.get("/api/get-account", async ({ signedIn, token, actor }) => {
    // A token's actor holds no console role, but `isAdmin` describes the person.
    const person = token?.grant ? await findSessionById(ctx, token.grant.sessionId, actor.ip) : signedIn;
    if (!person) throw denial(actor);
    return { ...ok(), ...(await presentAccount(person)) };
  });
};
