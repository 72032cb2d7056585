import { objectProbes, posted } from "../probe";

const make = ({ instance, org, fresh }) => instance.addApp(org, fresh());

export const routes = objectProbes(
  "application",
  async (world) => ({ owner: "admin", name: (await make(world)).name }),
  ({ org, fresh }) => ({ owner: "admin", name: fresh(), organization: org.name }),
  { own: true },
);

const byId = async (world) => ({ args: posted({ id: (await make(world)).id }) });

export const actions = {
  createApplicationAction: async ({ org, fresh }) => ({ args: posted({ orgId: org.id, name: fresh() }) }),
  async updateApplicationAction(world) {
    const { id, name } = await make(world);
    const texts = { displayName: "Changed", description: "", logo: "", homepageUrl: "" };
    return { args: posted({ id, name, apiAccess: "manage", ...texts }) };
  },
  replaceSecretAction: byId,
  deleteApplicationAction: byId,
};
