import { denial } from "@/lib/access/authorize";
import { presentAccount } from "@/lib/casdoor/portal";
import { ok } from "./envelope";
import type { Routes } from "./types";

export const accountRoutes: Routes = (api, ctx) => {
  api.get("/api/get-account", async ({ signedIn, actor }) => {
    if (!signedIn) throw denial(actor);
    return { ...ok(), ...(await presentAccount(ctx, signedIn)) };
  });
};
