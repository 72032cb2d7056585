import { z } from "zod";
import { listDecisions } from "@/lib/decision-log/read-log";
import { logQuery, logSettings } from "@/lib/decision-log/schemas";
import { getLogState, updateLogSettings } from "@/lib/decision-log/settings";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { selectorParams } from "@/lib/policy-tests/schemas";
import { name } from "@/lib/schemas";
import { affected, ok } from "./envelope";
import type { Routes } from "./types";

const reading = {
  querystring: z.object({
    owner: name,
    q: z.string().optional(),
    answer: z.enum(["allowed", "denied"]).optional(),
    p: z.coerce.number().int().min(1).max(1_000_000).optional(),
  }),
};
const updating = { querystring: z.object({ owner: name }), body: logSettings.partial().strict() };

export const decisionLogRoutes: Routes = (api, ctx) => {
  api.get("/api/get-decision-log", { schema: reading }, async ({ actor, query }) => {
    const org = await getOrganizationByName(ctx, actor, query.owner);
    const { rows } = await listDecisions(ctx, actor, org.id, logQuery.parse({ ...query, page: query.p }));
    const { mode, samplePercent, dropped, lastDroppedAt } = await getLogState(ctx, actor, org.id);
    const entries = rows.map(({ id, at, caller, selector, request, allowed, revision }) => {
      return { id, at, caller, selector: selectorParams(org.name, selector), request, allowed, revision };
    });
    return ok(entries, { mode, samplePercent, dropped, lastDroppedAt });
  });

  api.post("/api/update-decision-log", { schema: updating }, async ({ actor, query, body }) => {
    const org = await getOrganizationByName(ctx, actor, query.owner);
    return affected(await updateLogSettings(ctx, actor, org.id, body));
  });
};
