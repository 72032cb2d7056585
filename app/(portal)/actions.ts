"use server";

import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { iamOf } from "@/lib/iam/iam";
import { signInForm } from "@/lib/sign-in/schemas";

export async function signInAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, signInForm, async (input) => iamOf(ctx).signIn(await formVisit(input), input));
  return result.status === "ok" ? follow(result.value) : result;
}
