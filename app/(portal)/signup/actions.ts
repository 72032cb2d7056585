"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { linkRequestForm } from "@/lib/accounts/schemas";
import type { FormState } from "@/lib/forms/schemas";
import { iamOf } from "@/lib/iam/iam";
import { checkInvitation } from "@/lib/invitations/redeem";
import { portalPath } from "@/lib/sign-in/portal";
import { invitationCodeForm, signUpForm } from "@/lib/sign-up/schemas";

export async function signUpAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, signUpForm, async (input) => iamOf(ctx).signUp(await formVisit(input), input));
  return result.status === "ok" ? follow(result.value) : result;
}

export async function sendSignUpCodeAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, linkRequestForm, async ({ email, ...fields }) => {
    const visit = await formVisit(fields);
    await iamOf(ctx).requestSignUpCode(visit, email);
    return portalPath(visit.portal, "/signup", { email });
  });
  return result.status === "ok" ? redirect(result.value) : result;
}

export async function enterInvitationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, invitationCodeForm, async ({ invitationCode, ...fields }) => {
    const visit = await formVisit(fields);
    await checkInvitation(ctx, visit, invitationCode);
    return portalPath(visit.portal, "/signup", { invitationCode });
  });
  return result.status === "ok" ? redirect(result.value) : result;
}
