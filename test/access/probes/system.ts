import { posted } from "../probe";

export const actions = {
  updateScheduleAction: async () => ({ args: posted({ name: "prune", everyMinutes: "30", auditDays: "90" }) }),
  runScheduleAction: async () => ({ args: posted({ name: "prune" }) }),
};
