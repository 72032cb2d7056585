import { sweepExpired } from "@/lib/sessions/sweeper";
import { counted, type ScheduledTask } from "./scheduled-task";

export const expireSessions: ScheduledTask<never> = {
  title: "Expire sessions and tokens",
  description: "Removes sessions, tokens and codes that have run out, and tells applications of the sessions.",
  everyMinutes: 10,
  settings: [],
  async run(ctx, _, signal) {
    const { sessions, others } = await sweepExpired(ctx, signal);
    return `Removed ${counted(sessions, "session")} and ${counted(others, "other expired record")}.`;
  },
};
