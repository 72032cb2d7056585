import { posted, type RouteProbe } from "../probe";

export const actions = {
  updateDecisionLogAction: async ({ org }) => ({ args: posted({ orgId: org.id, mode: "all", samplePercent: "10" }) }),
};

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-decision-log": async ({ org }) => ({ query: { owner: org.name } }),
  "POST /api/update-decision-log": async ({ org }) => ({ query: { owner: org.name }, body: { mode: "denials" } }),
};
