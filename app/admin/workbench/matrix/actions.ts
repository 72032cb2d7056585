"use server";

import { refresh } from "next/cache";
import { attempt } from "@/app/_lib/attempt";
import { editing } from "@/app/_lib/editing";
import { signedIn } from "@/app/_lib/session";
import type { FormFailure, FormState, FormSuccess } from "@/lib/forms/schemas";
import { editCell } from "@/lib/pictures/edit-cell";
import { previewCell } from "@/lib/pictures/preview-cell";
import { cellForm, type CellPreview, editOf } from "@/lib/pictures/schemas";

export async function editCellAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await editing(form);
  const result = await attempt(form, cellForm, (cell) => editCell(ctx, actor, editOf(cell)));
  if (result.status === "ok") refresh();
  return result;
}

export async function previewCellAction(form: FormData): Promise<FormSuccess<CellPreview> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return attempt(form, cellForm, (cell) => previewCell(ctx, actor, editOf(cell)));
}
