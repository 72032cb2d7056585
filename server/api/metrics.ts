import { Refusal } from "@/lib/refusal";
import { digest, matchesDigest } from "@/lib/tokens";
import { bearerToken } from "./callers";
import type { Routes } from "./types";

export const metricsRoutes: Routes = (api, { config: { metricsToken } }) => {
  // The token is a setting, and not an account's, so that it still works while the database is away.
  api.get("/api/metrics", { config: { public: true, ownCredential: true } }, async ({ headers }, reply) => {
    const { metrics } = api;
    if (!metrics || !metricsToken) throw new Refusal("metrics.off");
    if (!matchesDigest(bearerToken(headers.authorization) ?? "", digest(metricsToken))) {
      throw new Refusal("metrics.wrong_token");
    }
    return reply.type(metrics.contentType).send(await metrics.read());
  });
};
