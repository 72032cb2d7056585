import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { saveFile } from "@/lib/job-runs/files";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { auditCsv } from "./csv";
import { auditExport, type AuditExport } from "./schemas";

export const exportAuditJob = defineJob({
  name: "export-audit",
  input: auditExport,
  async run(ctx, actor, { orgId, ...filter }, report) {
    let written = 0;
    const csv = auditCsv(ctx, actor, orgId, filter, (done, total) => {
      written = done;
      report({ done, total, step: "Writing the file" });
    });
    const id = await saveFile(ctx, actor, csv);
    return {
      summary: `The file holds ${written.toLocaleString("en")} ${written === 1 ? "event" : "events"}.`,
      file: { id, name: `audit-log-${ctx.now().toISOString().slice(0, 10)}.csv` },
    };
  },
});

/** Returns the job's id. */
export async function startAuditExport(ctx: Context, actor: Actor, input: AuditExport): Promise<string> {
  authorize(ctx, actor, input.orgId, "audit", "read");
  return startJob(ctx, actor, input.orgId, exportAuditJob, input);
}
