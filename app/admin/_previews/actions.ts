"use server";

import { z } from "zod";
import { signedIn } from "@/app/_lib/session";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import type { StartedPreview } from "@/lib/previews/schemas";
import { startPreview } from "@/lib/previews/start-preview";
import { id } from "@/lib/schemas";
import { type Edit, edits } from "./edits";

const editName = z.enum(Object.keys(edits) as Edit[]);

export async function previewEditAction(
  orgId: string,
  edit: Edit,
  form: FormData,
): Promise<FormSuccess<StartedPreview> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return edits[editName.parse(edit)](form, (draft) => startPreview(ctx, actor, id.parse(orgId), draft));
}
