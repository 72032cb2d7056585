import { posted, type ActionProbe } from "../probe";

export const actions: Record<string, ActionProbe> = {
  importUsersAction: async ({ org }) => ({ args: posted({ orgId: org.id, fileId: "file", dryRun: "on" }).slice(1) }),
  exportUsersAction: async ({ org }) => ({ args: posted({ orgId: org.id }).slice(1) }),
};
