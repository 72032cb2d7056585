import { posted, type RouteProbe } from "../probe";

export const actions = {
  exportAuditAction: async ({ org }) => ({ args: posted({ orgId: org.id }) }),
};

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-records": async ({ org }) => ({ query: { owner: org.name } }),
};
