import type { RouteProbe } from "../probe";

export const routes: Record<string, RouteProbe> = {
  "POST /api/enforce": async ({ org }) => ({ query: { owner: org.name }, body: [`${org.name}/ana`, "report", "read"] }),
  "POST /api/explain": async ({ org }) => ({ query: { owner: org.name }, body: [`${org.name}/ana`, "report", "read"] }),
  "POST /api/batch-enforce": async ({ org }) => ({
    query: { owner: org.name },
    body: [[`${org.name}/ana`, "report", "read"]],
  }),
};
