import { posted } from "../probe";

export const actions = {
  switchOrganizationAction: async ({ org }) => ({ args: posted({ orgId: org.id }) }),
  findDestinationsAction: async ({ org }) => ({ args: [org.id, "a"] }),
  searchOrganizationsAction: async () => ({ own: true, args: [""] }),
};
