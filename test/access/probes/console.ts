import { posted } from "../probe";

export const actions = {
  switchOrganizationAction: async ({ org }) => ({ args: posted({ orgId: org.id }) }),
  searchOrganizationsAction: async () => ({ own: true, args: [""] }),
};
