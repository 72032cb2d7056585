import { posted } from "../probe";

export const actions = {
  importInitDataAction: async () => ({ args: posted({ fileId: "a-file", dryRun: "on" }).slice(1) }),
};
