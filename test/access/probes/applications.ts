import { objectProbes, posted } from "../probe";

const make = ({ instance, org, fresh }) => instance.addApp(org, fresh());

export const routes = objectProbes(
  "application",
  async (world) => ({ owner: "admin", name: (await make(world)).name }),
  ({ org, fresh }) => ({ owner: "admin", name: fresh(), organization: org.name }),
  { own: true },
);

const sending = (fields) => async (world) => ({ args: posted({ id: (await make(world)).id, ...fields }) });
const byId = sending({});

export const actions = {
  createApplicationAction: async ({ org, fresh }) => ({ args: posted({ orgId: org.id, name: fresh() }) }),
  async updateApplicationAction(world) {
    const { id, name } = await make(world);
    const texts = { displayName: "Changed", description: "", logo: "", homepageUrl: "" };
    return { args: posted({ id, name, apiAccess: "manage", ...texts }) };
  },
  updateSignInAction: sending({ clientType: "public", grantTypes: "authorization_code", backchannelLogoutUri: "" }),
  updateTokensAction: sending({
    tokenFormat: "JWT-Empty",
    signingKeyId: "",
    accessAmount: "5",
    accessUnit: "60",
    refreshAmount: "1",
    refreshUnit: "3600",
  }),
  saveClaimAction: sending({ name: "mail", source: "field", value: "email", type: "string" }),
  removeClaimAction: sending({ name: "mail" }),
  updateGateAction: byId,
  endOverlapAction: byId,
  replaceSecretAction: byId,
  deleteApplicationAction: byId,
};
