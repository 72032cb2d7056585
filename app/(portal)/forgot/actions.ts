"use server";

import { attempt } from "@/app/_lib/attempt";
import { formVisit } from "@/app/_lib/portal";
import { visitor } from "@/app/_lib/session";
import { requestLink } from "@/lib/accounts/request-link";
import { linkRequestForm } from "@/lib/accounts/schemas";
import type { FormState } from "@/lib/forms/schemas";

export async function forgotAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  return attempt(form, linkRequestForm, async (input) =>
    requestLink(ctx, await formVisit(input), "reset", input.email),
  );
}
