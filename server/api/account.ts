import { Readable } from "node:stream";
import { denial } from "@/lib/access/authorize";
import { ownData } from "@/lib/accounts/own-data";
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

  api.get("/api/download-account", async ({ signedIn, actor }, reply) => {
    // Not for tokens: an application may learn only what its scopes cover.
    if (!signedIn) throw denial(actor);
    const file = Readable.from(await ownData(ctx, signedIn));
    return reply
      .type("application/json; charset=utf-8")
      .header("content-disposition", 'attachment; filename="account.json"')
      .header("cache-control", "no-store")
      .send(file);
  });
};
