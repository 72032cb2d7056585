import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { importInitData } from "@/lib/casdoor/import/import-init-data";
import { changedAnything } from "@/lib/casdoor/import/report";
import type { Context } from "@/lib/context";
import { getFile } from "@/lib/job-runs/files";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { requireRecentActor } from "@/lib/sign-in/sensitive";
import { IMPORT_JOB, initDataImport, type ImportResult, type InitDataImport } from "./schemas";

export const importInitDataJob = defineJob({
  name: IMPORT_JOB,
  input: initDataImport,
  upload: { resource: "system", action: "update" },
  async run(ctx, actor, { fileId, dryRun }, progress) {
    progress({ done: 0, step: "Reading the file" });
    const file = await getFile(ctx, actor, fileId);
    const report = await importInitData(ctx, actor, file.read(), {
      dryRun,
      progress: ({ section, done, total }) =>
        progress({ done, total, step: `${dryRun ? "Checking" : "Importing"} ${section}` }),
    });
    const outcome = dryRun ? "This was a dry run: nothing is written yet." : "The file is imported.";
    const summary = changedAnything(report) ? outcome : "Nothing needs to change.";
    return { summary, data: { fileId, report } satisfies ImportResult };
  },
});

/** A file can appoint owners and reach every organization, so only an owner may bring one. */
export function authorizeImport(ctx: Context, actor: Actor): void {
  authorize(ctx, actor, null, "system", "update");
}

export async function startInitDataImport(ctx: Context, actor: Actor, input: InitDataImport): Promise<string> {
  authorizeImport(ctx, actor);
  // A file can bring secrets and change addresses, and the job will have no session to ask.
  if (!input.dryRun) await requireRecentActor(ctx, ctx.db, actor);
  return startJob(ctx, actor, null, importInitDataJob, input);
}
