import { exportAuditJob } from "@/lib/audit/export-audit";
import { exportRulesJob, importRulesJob } from "@/lib/rules/jobs";
import { replayFailedJob } from "@/lib/webhooks/replay-failed";
import type { Job } from "./job";

/** Every kind of job. */
export const jobs: Job[] = [importRulesJob, exportRulesJob, exportAuditJob, replayFailedJob];
