import { objectProbes } from "../probe";

export const routes = objectProbes(
  "organization",
  async ({ instance, fresh }) => ({ owner: "admin", name: (await instance.addOrg(fresh())).name }),
  ({ fresh }) => ({ owner: "admin", name: fresh() }),
  { own: true },
);
