"use server";

import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { id } from "@/lib/schemas";
import { replayFailed } from "@/lib/webhooks/replay-failed";
import { bulkReplay } from "@/lib/webhooks/schemas";
import { replayDelivery } from "@/lib/webhooks/send-by-hand";

export async function replayDeliveryAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  return attempt(form, z.object({ id }), ({ id }) => replayDelivery(ctx, actor, id), "Queued to be sent again.");
}

export async function replayFailedAction(_: FormState<string>, form: FormData): Promise<FormState<string>> {
  const { ctx, actor } = await signedIn();
  return attempt(form, bulkReplay, (input) => replayFailed(ctx, actor, input));
}
