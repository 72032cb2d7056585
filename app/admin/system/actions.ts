"use server";

import { refresh } from "next/cache";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { scheduleForm } from "@/lib/schedules/schemas";
import { runNow, updateSchedule } from "@/lib/schedules/write-schedules";

export async function updateScheduleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, scheduleForm, ({ name, ...patch }) => updateSchedule(ctx, actor, name, patch));
  if (result.status === "ok") refresh();
  return result;
}

export async function runScheduleAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, scheduleForm.pick({ name: true }), ({ name }) => runNow(ctx, actor, name));
  if (result.status === "ok") refresh();
  return result;
}
