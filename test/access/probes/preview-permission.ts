import type { RouteProbe } from "../probe";

export const routes: Record<string, RouteProbe> = {
  "POST /api/preview-permission": async ({ org, fresh }) => ({ body: { owner: org.name, name: fresh() } }),
};
