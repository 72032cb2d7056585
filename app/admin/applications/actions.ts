"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { attempt } from "@/app/_lib/attempt";
import { signedIn } from "@/app/_lib/session";
import type { Actor } from "@/lib/access/actor";
import { removeClaim, saveClaim } from "@/lib/applications/custom-claims";
import { claimForm, tokensForm } from "@/lib/applications/form-schemas";
import {
  applicationSettings,
  gate,
  newApplication,
  overlapHours,
  signInSettings,
  type Credentials,
} from "@/lib/applications/schemas";
import {
  createApplication,
  deleteApplication,
  replaceSecret,
  updateApplication,
} from "@/lib/applications/write-applications";
import type { Context } from "@/lib/context";
import type { FormState } from "@/lib/forms/schemas";
import { id, version } from "@/lib/schemas";

const creation = newApplication.pick({
  orgId: true,
  name: true,
  displayName: true,
  apiAccess: true,
  clientType: true,
  redirectUris: true,
});
const settings = applicationSettings
  .omit({ allowSignUp: true, requireInvitation: true })
  .extend({ id, version, signUp: z.enum(["open", "invitation", "closed"]).default("closed") });
const signIn = signInSettings.extend({ id, version });
const access = gate.omit({ restricted: true }).extend({ id, version });
const target = z.object({ id });
const rotation = target.extend({ overlapHours: z.coerce.number().pipe(overlapHours).optional() });

/** Runs an operation on a form, and then shows the page afresh. */
async function save<Schema extends z.ZodObject, T>(
  form: FormData,
  schema: Schema,
  operation: (ctx: Context, actor: Actor, input: z.output<Schema>) => Promise<T>,
): Promise<FormState<T>> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, schema, (input) => operation(ctx, actor, input));
  if (result.status === "ok") refresh();
  return result;
}

export async function createApplicationAction(_: FormState, form: FormData): Promise<FormState<Credentials>> {
  return save(form, creation, createApplication);
}

export async function updateApplicationAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, settings, (ctx, actor, { id, signUp, ...patch }) =>
    updateApplication(ctx, actor, id, {
      ...patch,
      allowSignUp: signUp !== "closed",
      requireInvitation: signUp === "invitation",
    }),
  );
}

export async function updateSignInAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, signIn, (ctx, actor, { id, ...patch }) => updateApplication(ctx, actor, id, patch));
}

export async function updateGateAction(_: FormState, form: FormData): Promise<FormState> {
  // The form opens the application to everyone unless it names a group or a role.
  return save(form, access, (ctx, actor, { id, ...patch }) =>
    updateApplication(ctx, actor, id, { ...patch, restricted: false }),
  );
}

export async function updateTokensAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, tokensForm, (ctx, actor, { id, accessAmount, accessUnit, refreshAmount, refreshUnit, ...patch }) =>
    updateApplication(ctx, actor, id, {
      ...patch,
      accessTokenSeconds: accessAmount * accessUnit,
      refreshTokenSeconds: refreshAmount * refreshUnit,
    }),
  );
}

export async function saveClaimAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, claimForm, (ctx, actor, { id, replaces, ...claim }) => saveClaim(ctx, actor, id, claim, replaces));
}

export async function removeClaimAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, target.extend({ name: z.string() }), (ctx, actor, { id, name }) =>
    removeClaim(ctx, actor, id, name),
  );
}

export async function replaceSecretAction(_: FormState, form: FormData): Promise<FormState<string>> {
  return save(form, rotation, (ctx, actor, { id, overlapHours }) => replaceSecret(ctx, actor, id, overlapHours));
}

export async function endOverlapAction(_: FormState, form: FormData): Promise<FormState> {
  return save(form, target, (ctx, actor, { id }) => updateApplication(ctx, actor, id, { secretOverlapHours: 0 }));
}

export async function deleteApplicationAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, target, ({ id }) => deleteApplication(ctx, actor, id));
  if (result.status === "ok") redirect("/admin/applications");
  return result;
}
