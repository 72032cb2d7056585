"use server";

import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { signedIn, visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { DEVICE_PATH } from "@/lib/oauth/authorization-request";
import { answerDevice, findDevice } from "@/lib/oauth/devices";
import { portalPath } from "@/lib/sign-in/portal";
import { deviceAnswerForm, deviceCodeForm } from "@/lib/sign-in/schemas";

export async function findDeviceAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await visitor();
  const result = await attempt(form, deviceCodeForm, ({ userCode }) => findDevice(ctx, actor.ip, userCode));
  return result.status === "ok" ? redirect(`${DEVICE_PATH}/${result.value.userCode}`) : result;
}

export async function answerDeviceAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, deviceAnswerForm, async ({ userCode, answer }) => {
    const portal = await answerDevice(ctx, person, userCode, answer === "allow");
    return portalPath(portal, `${DEVICE_PATH}/done`, { answer });
  });
  return result.status === "ok" ? redirect(result.value, "replace") : result;
}
