import { exportAuditJob } from "@/lib/audit/export-audit";
import { importInitDataJob } from "@/lib/init-data/import-job";
import { previewCellJob } from "@/lib/pictures/preview-cell";
import { restorePreviewJob } from "@/lib/history/preview-restore";
import { previewJob } from "@/lib/previews/start-preview";
import { exportRulesJob, importRulesJob } from "@/lib/rules/jobs";
import { exportUsersJob } from "@/lib/user-files/export-users";
import { importUsersJob } from "@/lib/user-files/import-users";
import { replayFailedJob } from "@/lib/webhooks/replay-failed";
import type { Job } from "./job";

/** Every kind of job. */
export const jobs: Job[] = [
  importInitDataJob,
  importRulesJob,
  exportRulesJob,
  exportAuditJob,
  importUsersJob,
  exportUsersJob,
  replayFailedJob,
  previewJob,
  previewCellJob,
  restorePreviewJob,
];
