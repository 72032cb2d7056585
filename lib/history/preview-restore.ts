import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { previewChange } from "@/lib/previews/preview-change";
import type { Preview, StartedPreview } from "@/lib/previews/schemas";
import type { PreviewOptions } from "@/lib/previews/tally";
import { isRefusal } from "@/lib/refusal";
import { id } from "@/lib/schemas";
import { restoreRevision } from "./restore-revision";
import type { Restore } from "./schemas";

export function previewRestore(ctx: Context, actor: Actor, input: Restore, options?: PreviewOptions): Promise<Preview> {
  return previewChange(ctx, actor, input.orgId, (within) => restoreRevision(within, actor, input), options);
}

export const restorePreviewJob = defineJob({
  name: "preview-restore",
  input: z.object({ orgId: id, revision: z.int(), head: z.int().optional() }),
  async run(ctx, actor, input, report) {
    const data = await previewRestore(ctx, actor, input, { report });
    return { summary: `Previewed a restore of revision ${input.revision}.`, data };
  },
});

/** Previews a restore at once, or starts a job if it reaches many users or rules. */
export async function startRestorePreview(ctx: Context, actor: Actor, input: Restore): Promise<StartedPreview> {
  try {
    return { preview: await previewRestore(ctx, actor, input, { onlySmall: true }) };
  } catch (error) {
    if (!isRefusal(error, "preview.large")) throw error;
    return { jobId: await startJob(ctx, actor, input.orgId, restorePreviewJob, input) };
  }
}
