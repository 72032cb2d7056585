"use server";

import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import { startUserExport } from "@/lib/user-files/export-users";
import { startUserImport } from "@/lib/user-files/import-users";
import { userExport, userImportForm } from "@/lib/user-files/schemas";

export async function importUsersAction(form: FormData): Promise<FormSuccess<string> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return attempt(form, userImportForm, (input) => startUserImport(ctx, actor, input));
}

export async function exportUsersAction(form: FormData): Promise<FormSuccess<string> | FormFailure> {
  const { ctx, actor } = await signedIn();
  return attempt(form, userExport, (input) => startUserExport(ctx, actor, input));
}
