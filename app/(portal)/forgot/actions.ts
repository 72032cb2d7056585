"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { linkRequestForm } from "@/lib/accounts/schemas";
import type { FormState } from "@/lib/forms/schemas";
import { iamOf } from "@/lib/iam/iam";
import { codeResetForm } from "@/lib/iam/schemas";
import { portalPath } from "@/lib/sign-in/portal";

export async function forgotAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const iam = iamOf(ctx);
  const result = await attempt(form, linkRequestForm, async ({ email, ...fields }) => {
    const visit = await formVisit(fields);
    await iam.requestReset(visit, email);
    return iam.resetsBy === "code" ? portalPath(visit.portal, "/forgot/code", { email }) : undefined;
  });
  return result.status === "ok" && result.value ? redirect(result.value) : result;
}

export async function resetWithCodeAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, codeResetForm, async (input) => {
    const visit = await formVisit(input);
    await iamOf(ctx).resetWithCode(visit, input);
    return portalPath(visit.portal, "/reset/done");
  });
  return result.status === "ok" ? redirect(result.value, "replace") : result;
}
