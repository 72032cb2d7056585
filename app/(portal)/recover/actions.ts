"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { recoverOwner } from "@/lib/owner-recovery/recover-owner";
import { recoveryForm } from "@/lib/owner-recovery/schemas";
import { portalPath } from "@/lib/sign-in/portal";

export async function recoverOwnerAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, recoveryForm, async (input) => {
    const { portal, ip } = await formVisit(input);
    await recoverOwner(ctx, ip, input.token, input.password);
    return portalPath({ ...portal, next: "/admin" }, ctx.config.iam ? "/" : "/reset/done");
  });
  return result.status === "ok" ? redirect(result.value, "replace") : result;
}
