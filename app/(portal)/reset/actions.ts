"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { resetForm } from "@/lib/accounts/schemas";
import { resetPassword } from "@/lib/accounts/use-links";
import type { FormState } from "@/lib/forms/schemas";
import { portalPath } from "@/lib/sign-in/portal";

export async function resetPasswordAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, resetForm, async (input) => {
    const { portal, ip } = await formVisit(input);
    await resetPassword(ctx, ip, input.token, input.password);
    return portalPath(portal, "/reset/done");
  });
  return result.status === "ok" ? redirect(result.value, "replace") : result;
}
