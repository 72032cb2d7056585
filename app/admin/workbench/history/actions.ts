"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import type { FormFailure, FormState, FormSuccess } from "@/lib/forms/schemas";
import { startRestorePreview } from "@/lib/history/preview-restore";
import { restoreRevision } from "@/lib/history/restore-revision";
import { restoreForm } from "@/lib/history/schemas";
import type { StartedPreview } from "@/lib/previews/schemas";

export async function previewRestoreAction(form: FormData): Promise<FormSuccess<StartedPreview> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return attempt(form, restoreForm, (input) => startRestorePreview(ctx, actor, input));
}

export async function restoreRevisionAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, restoreForm, (input) => restoreRevision(ctx, actor, input));
  if (result.status === "ok") redirect("/admin/workbench/history");
  // The page then previews the restore from the new head.
  if (result.code === "revision.overtaken") refresh();
  return result;
}
