import type { RouteProbe } from "../probe";

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-account": async () => ({ own: true }),
};
