import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { isRefusal } from "@/lib/refusal";
import { id } from "@/lib/schemas";
import { applyDraft } from "./apply-draft";
import { previewChange } from "./preview-change";
import { draft as draftSchema, type Draft, type Preview, type StartedPreview } from "./schemas";
import type { PreviewOptions } from "./tally";

function previewDraft(
  ctx: Context,
  actor: Actor,
  orgId: string,
  draft: Draft,
  options: PreviewOptions,
): Promise<Preview> {
  return previewChange(ctx, actor, orgId, (within) => applyDraft(within, actor, draft), options);
}

export const previewJob = defineJob({
  name: "preview-change",
  input: z.object({ orgId: id, draft: draftSchema }),
  async run(ctx, actor, { orgId, draft }, report) {
    const data = await previewDraft(ctx, actor, orgId, draft, { report });
    const { usersGaining, usersLosing } = data.counts;
    return { summary: `Users who gain access: ${usersGaining}. Users who lose access: ${usersLosing}.`, data };
  },
});

/** Previews a draft at once, or starts a job if it reaches many users, rules or requests. */
export async function startPreview(ctx: Context, actor: Actor, orgId: string, draft: Draft): Promise<StartedPreview> {
  try {
    return { preview: await previewDraft(ctx, actor, orgId, draft, { onlySmall: true }) };
  } catch (error) {
    if (!isRefusal(error, "preview.large")) throw error;
    return { jobId: await startJob(ctx, actor, orgId, previewJob, { orgId, draft }) };
  }
}
