import type { RouteProbe } from "../probe";

export const routes: Record<string, RouteProbe> = {
  "GET /api/who-can": async ({ org }) => ({ query: { owner: org.name, resource: "report", action: "read" } }),
  "GET /api/what-can": async ({ instance, org, fresh }) => ({
    query: { userId: `${org.name}/${(await instance.addUser(org, fresh())).name}` },
  }),
};
