"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { requestLink } from "@/lib/accounts/request-link";
import { linkRequestForm, verifyForm } from "@/lib/accounts/schemas";
import { verifyEmail } from "@/lib/accounts/use-links";
import type { FormState } from "@/lib/forms/schemas";
import { portalPath } from "@/lib/sign-in/portal";

export async function verifyEmailAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, verifyForm, async (input) => {
    const { portal, ip } = await formVisit(input);
    await verifyEmail(ctx, ip, input.token);
    return portalPath(portal, "/verify-email/done");
  });
  return result.status === "ok" ? redirect(result.value, "replace") : result;
}

export async function resendVerificationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  return attempt(form, linkRequestForm, async (input) =>
    requestLink(ctx, await formVisit(input), "verify-email", input.email),
  );
}
