"use server";

import { refresh } from "next/cache";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import { logSettingsForm } from "@/lib/decision-log/schemas";
import { updateLogSettings } from "@/lib/decision-log/settings";
import type { FormState } from "@/lib/forms/schemas";

export async function updateDecisionLogAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, logSettingsForm, ({ orgId, ...patch }) =>
    updateLogSettings(ctx, actor, orgId, patch),
  );
  if (result.status === "ok") refresh();
  return result;
}
