"use server";

import { refresh } from "next/cache";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { expectationForm, newPolicyTest } from "@/lib/policy-tests/schemas";
import { createTest, deleteTest, expectAnswer } from "@/lib/policy-tests/write-tests";
import { id } from "@/lib/schemas";

export async function saveTestAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  return attempt(form, newPolicyTest, async (input) => (await createTest(ctx, actor, input)).id);
}

export async function expectAnswerAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, expectationForm, (input) => expectAnswer(ctx, actor, input.id, input.expected));
  if (result.status === "ok") refresh();
  return result;
}

export async function deleteTestAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, z.object({ id }), (input) => deleteTest(ctx, actor, input.id));
  if (result.status === "ok") refresh();
  return result;
}
