import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { defineJob } from "@/lib/job-runs/job";
import { startJob } from "@/lib/job-runs/start-job";
import { previewChange } from "@/lib/previews/preview-change";
import { isRefusal } from "@/lib/refusal";
import { authorizedRole } from "@/lib/roles/read-roles";
import { id } from "@/lib/schemas";
import { editCell } from "./edit-cell";
import { cellEdit, type CellEdit, type CellPreview } from "./schemas";

export const previewCellJob = defineJob({
  name: "preview-cell",
  input: z.object({ orgId: id, edit: cellEdit }),
  async run(ctx, actor, { orgId, edit }, report) {
    const data = await previewChange(ctx, actor, orgId, (within) => editCell(within, actor, edit), { report });
    return { summary: `Previewed an edit of the matrix, on ${edit.resource}.`, data };
  },
});

/** The steps are known at once. Who gains and loses is left to a job if the role has many members. */
export async function previewCell(ctx: Context, actor: Actor, edit: CellEdit): Promise<CellPreview> {
  const { orgId } = await authorizedRole(ctx, actor, edit.roleId, "read");
  const steps: string[] = [];
  const run = async (within: Context) => steps.push(...(await editCell(within, actor, edit)));
  try {
    return { steps, preview: await previewChange(ctx, actor, orgId, run, { onlySmall: true }) };
  } catch (error) {
    if (!isRefusal(error, "preview.large")) throw error;
    return { steps, jobId: await startJob(ctx, actor, orgId, previewCellJob, { orgId, edit }) };
  }
}
