"use server";

import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { setupForm } from "@/lib/setup/schemas";
import { completeSetup } from "@/lib/setup/setup-link";

export async function completeSetupAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const visit = await formVisit({ next: "/admin" });
  const result = await attempt(form, setupForm, (input) => completeSetup(ctx, visit, input));
  return result.status === "ok" ? follow(result.value) : result;
}
