import { z } from "zod";
import { version } from "@/lib/schemas";

export const scheduleName = z.enum(["expire-sessions", "expire-permissions", "prune"], "There is no such task.");
export type ScheduleName = z.infer<typeof scheduleName>;

/** Digits only: a blank field must not read as 0. */
function wholeNumber(min: number, max: number) {
  const message = `Enter a whole number from ${min} to ${max.toLocaleString("en")}.`;
  return z
    .string(message)
    .trim()
    .regex(/^\d+$/, message)
    .transform(Number)
    .refine((value) => value >= min && value <= max, message);
}

const days = wholeNumber(0, 36_500).optional();
const taskSettings = z.object({ auditDays: days, deliveryDays: days, deadJobDays: days, decisionDays: days });
export type SettingName = keyof z.infer<typeof taskSettings>;

export const scheduleForm = taskSettings.extend({
  name: scheduleName,
  version,
  enabled: z.boolean(),
  everyMinutes: wholeNumber(1, 10_080),
});
export type SchedulePatch = Partial<Omit<z.infer<typeof scheduleForm>, "name">>;

export interface Setting<Name extends SettingName = SettingName> {
  name: Name;
  label: string;
  initial: number;
}

export interface ScheduleView {
  name: ScheduleName;
  title: string;
  description: string;
  version: number;
  enabled: boolean;
  everyMinutes: number;
  settings: (Setting & { value: number })[];
  activity: "idle" | "queued" | "running";
  nextRunAt: Date | null;
  lastRunAt: Date | null;
  lastOutcome: "succeeded" | "failed" | null;
  lastResult: string | null;
}
