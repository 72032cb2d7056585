import { objectProbes } from "../probe";

export const routes = objectProbes(
  "application",
  async ({ instance, org, fresh }) => ({ owner: "admin", name: (await instance.addApp(org, fresh())).name }),
  ({ org, fresh }) => ({ owner: "admin", name: fresh(), organization: org.name }),
  { own: true },
);
