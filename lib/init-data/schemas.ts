import { z } from "zod";
import type { ImportReport } from "@/lib/casdoor/import/report";
import { id } from "@/lib/schemas";

export const IMPORT_JOB = "import-init-data";

export const initDataImport = z.object({ fileId: id, dryRun: z.boolean() });

export type InitDataImport = z.infer<typeof initDataImport>;

/** The file is named again so that a dry run can be followed by the real one. */
export interface ImportResult {
  fileId: string;
  report: ImportReport;
}
