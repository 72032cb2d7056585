import { z } from "zod";
import { listQuery } from "@/lib/lists/schemas";
import { id, version } from "@/lib/schemas";

const PERCENT = "Enter a number from 0.01 to 100.";

export const logSettings = z.object({
  mode: z.enum(["off", "denials", "all"], "Choose off, denials or all."),
  samplePercent: z.coerce.number(PERCENT).min(0.01, PERCENT).max(100, PERCENT),
});
export type LogSettings = z.infer<typeof logSettings>;

export const logSettingsForm = logSettings.extend({ orgId: id, version });

export const logQuery = listQuery.extend({ answer: z.enum(["allowed", "denied"]).optional().catch(undefined) });
export type LogQuery = z.infer<typeof logQuery>;
