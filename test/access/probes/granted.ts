import type { RouteProbe } from "../probe";

const aboutUser: RouteProbe = async ({ instance, org, fresh }) => ({
  query: { userId: `${org.name}/${(await instance.addUser(org, fresh())).name}` },
});

export const routes: Record<string, RouteProbe> = {
  "GET /api/get-all-objects": aboutUser,
  "GET /api/get-all-actions": aboutUser,
  "GET /api/get-all-roles": aboutUser,
  "GET /api/run-casbin-command": async () => ({ own: true, query: { args: '["-v"]' } }),
};
