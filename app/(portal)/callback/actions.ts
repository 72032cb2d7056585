"use server";

import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { attempt } from "@/app/_lib/attempt";
import { follow, leaveFor } from "@/app/_lib/portal";
import { setCookie, signedIn, visitor } from "@/app/_lib/session";
import type { FormState } from "@/lib/forms/schemas";
import { doorCookieName, rememberedDoor } from "@/lib/sign-in/doors";
import { findPortal } from "@/lib/sign-in/portal";
import { browserCookieName } from "@/lib/sso/attempts";
import { finishAttempt } from "@/lib/sso/finish";
import { callbackQuery, providerForm, providerSignInForm, type CallbackFailure } from "@/lib/sso/schemas";
import { startLink, startSignIn, startTest, type Browser, type Departure } from "@/lib/sso/start";

async function browser(): Promise<Browser> {
  const { ctx, actor } = await visitor();
  return { ip: actor.ip, mark: (await cookies()).get(browserCookieName(ctx))?.value };
}

async function leave({ url, cookie }: Departure): Promise<never> {
  const { ctx } = await visitor();
  await setCookie(cookie);
  // Another organization of this very instance can be the provider.
  if (url.startsWith(`${ctx.config.url}/`)) leaveFor("", url.slice(ctx.config.url.length));
  redirect(url);
}

export async function startProviderSignInAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx } = await visitor();
  const result = await attempt(form, providerSignInForm, async (input) =>
    startSignIn(ctx, await browser(), await findPortal(ctx, input), input.providerId, input.invitationCode),
  );
  return result.status === "ok" ? leave(result.value) : result;
}

export async function startLinkAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, ...person } = await signedIn();
  const result = await attempt(form, providerForm, async ({ providerId }) =>
    startLink(ctx, await browser(), person, providerId),
  );
  return result.status === "ok" ? leave(result.value) : result;
}

export async function startProviderTestAction(_: FormState, form: FormData): Promise<FormState> {
  const { ctx, actor } = await signedIn();
  const result = await attempt(form, providerForm, async ({ providerId }) =>
    startTest(ctx, await browser(), actor, providerId),
  );
  return result.status === "ok" ? leave(result.value) : result;
}

export async function finishSsoAction(_: CallbackFailure | null, form: FormData): Promise<CallbackFailure> {
  const { ctx, userAgent, signedIn } = await visitor();
  const door = await rememberedDoor(ctx, (await cookies()).get(doorCookieName(ctx))?.value);
  const query = callbackQuery.safeParse(Object.fromEntries(form)).data ?? {};
  const result = await finishAttempt(ctx, { ...(await browser()), userAgent, signedIn, door }, query);
  if (result.outcome === "failed") return result.failure;
  return result.outcome === "step" ? follow(result.step) : redirect(result.redirect, "replace");
}
