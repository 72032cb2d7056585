"use server";

import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { signUpForm } from "@/lib/sign-up/schemas";
import { signUp } from "@/lib/sign-up/sign-up";

export async function signUpAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, signUpForm, async (input) => signUp(ctx, await formVisit(input), input));
  return result.status === "ok" ? follow(result.value) : result;
}
