import { Refusal } from "@/lib/refusal";
import { databaseAnswers } from "@/lib/system/probe";
import { ok } from "./envelope";
import type { Routes } from "./types";

export const healthRoutes: Routes = (api, ctx) => {
  // It asks nothing of the database, whose outage a restart of every node would only make worse.
  api.get("/api/live", { config: { public: true } }, () => ok());

  api.get("/api/health", { config: { public: true } }, async () => {
    if (!(await databaseAnswers(ctx))) throw new Refusal("server.unavailable");
    return ok();
  });
};
