import { Refusal } from "@/lib/refusal";
import { ok } from "./envelope";
import type { Routes } from "./types";

export const healthRoutes: Routes = (api, ctx) => {
  api.get("/api/health", { config: { public: true } }, async () => {
    await ctx.pool.query("select 1").catch(() => {
      throw new Refusal("server.unavailable");
    });
    return ok();
  });
};
