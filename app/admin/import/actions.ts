"use server";

import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import { startInitDataImport } from "@/lib/init-data/import-job";
import { initDataImport } from "@/lib/init-data/schemas";

export async function importInitDataAction(form: FormData): Promise<FormSuccess<string> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return attempt(form, initDataImport, (input) => startInitDataImport(ctx, actor, input));
}
