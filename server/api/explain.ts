import { parseDecisionQuery, parseRequest } from "@/lib/casdoor/enforce";
import { presentExplanation } from "@/lib/casdoor/explanations";
import { explain } from "@/lib/explain/explain";
import { ok } from "./envelope";
import { REVISION_HEADER } from "./revisions";
import type { Routes } from "./types";

export const explainRoutes: Routes = (api, ctx) => {
  api.post<{ Querystring: Record<string, unknown> }>("/api/explain", async ({ actor, query, body }, reply) => {
    const explained = await explain(ctx, actor, parseDecisionQuery(query), parseRequest(body));
    reply.header(REVISION_HEADER, explained.revision);
    const entries = explained.answers.map((answer) => presentExplanation(explained.orgName, answer));
    return ok(entries, explained.labels);
  });
};
