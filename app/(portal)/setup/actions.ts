"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { follow, formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { claimOwnership } from "@/lib/setup/claim-ownership";
import { claimForm, setupForm } from "@/lib/setup/schemas";
import { completeSetup } from "@/lib/setup/setup-link";

export async function completeSetupAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const visit = await formVisit({ next: "/admin" });
  const result = await attempt(form, setupForm, (input) => completeSetup(ctx, visit, input));
  return result.status === "ok" ? follow(result.value) : result;
}

export async function claimOwnershipAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, signedIn } = await visitor();
  const result = await attempt(form, claimForm, ({ token }) => claimOwnership(ctx, signedIn, token));
  return result.status === "ok" ? redirect("/admin", "replace") : result;
}
