"use server";

import { attempt } from "@/app/_lib/attempt";
import { formVisit, leaveFor } from "@/app/_lib/portal";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { answerConsent } from "@/lib/oauth/consents";
import { consentForm } from "@/lib/sign-in/schemas";

export async function answerConsentAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, user } = await signedIn();
  const result = await attempt(form, consentForm, async (input) => {
    const { portal } = await formVisit(input);
    return { portal, next: await answerConsent(ctx, user, portal, input.answer === "allow") };
  });
  return result.status === "ok" ? leaveFor(result.value.portal.application.name, result.value.next) : result;
}
