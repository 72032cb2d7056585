import type { RouteProbe } from "../probe";

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-records": async ({ org }) => ({ query: { owner: org.name } }),
};
