"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { linkRequestForm } from "@/lib/accounts/schemas";
import type { FormState } from "@/lib/forms/schemas";
import { requestSignInMail } from "@/lib/mailed-sign-in/request";
import { codeForm, linkForm } from "@/lib/mailed-sign-in/schemas";
import { signInWithCode, signInWithLink } from "@/lib/mailed-sign-in/sign-in";
import { portalPath } from "@/lib/sign-in/portal";

export async function requestSignInMailAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, linkRequestForm, async ({ email, ...fields }) => {
    const visit = await formVisit(fields);
    await requestSignInMail(ctx, visit, email);
    return portalPath(visit.portal, "/email-sign-in/code", { email });
  });
  return result.status === "ok" ? redirect(result.value) : result;
}

export async function signInWithCodeAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, codeForm, async ({ email, code, ...fields }) =>
    signInWithCode(ctx, await formVisit(fields), { username: email, code }),
  );
  return result.status === "ok" ? follow(result.value) : result;
}

export async function signInWithLinkAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, linkForm, async ({ token, ...fields }) =>
    signInWithLink(ctx, await formVisit(fields), token),
  );
  return result.status === "ok" ? follow(result.value) : result;
}
