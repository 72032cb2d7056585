"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import { confirmEmailChange } from "@/lib/accounts/change-email";
import { verifyForm } from "@/lib/accounts/schemas";
import type { FormState } from "@/lib/forms/schemas";

export async function confirmEmailChangeAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, verifyForm, ({ token }) => confirmEmailChange(ctx, actor, token));
  return result.status === "ok" ? redirect("/account", "replace") : result;
}
