import { exportAuditJob } from "@/lib/audit/export-audit";
import { exportRulesJob, importRulesJob } from "@/lib/rules/jobs";
import type { Job } from "./job";

/** Every kind of job. */
export const jobs: Job[] = [importRulesJob, exportRulesJob, exportAuditJob];
