"use server";

import { refresh } from "next/cache";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { disconnect } from "@/lib/oauth/connected-applications";
import { endDevice, endOtherDevices } from "@/lib/sessions/devices";
import { connectionForm, deviceForm, otherDevicesForm } from "@/lib/sessions/schemas";

export async function endDeviceAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, deviceForm, ({ userId, sessionId }) => endDevice(ctx, actor, userId, sessionId));
  if (result.status === "ok") refresh();
  return result;
}

export async function endOtherDevicesAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, otherDevicesForm, ({ userId }) => endOtherDevices(ctx, actor, userId));
  if (result.status === "ok") refresh();
  return result;
}

export async function disconnectAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, connectionForm, (to) => disconnect(ctx, actor, to.userId, to.applicationId));
  if (result.status === "ok") refresh();
  return result;
}
