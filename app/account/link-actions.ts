"use server";

import { refresh } from "next/cache";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { unlinkForm } from "@/lib/identities/schemas";
import { unlink } from "@/lib/identities/unlink";

export async function unlinkAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, unlinkForm, (input) => unlink(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}
