import "server-only";
import { cookies } from "next/headers";
import { notFound, redirect } from "next/navigation";
import type { Context } from "@/lib/context";
import type { IamStep } from "@/lib/iam/iam";
import { orNull } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { isRecentEnough } from "@/lib/sign-in/again";
import { doorCookie } from "@/lib/sign-in/doors";
import { admits, type Browser, type Visit } from "@/lib/sign-in/finish-sign-in";
import { pendingCookie, requirePendingSignIn, type PendingSignIn } from "@/lib/sign-in/pending";
import { findPortal, portalPath, type Portal, type PortalRequest } from "@/lib/sign-in/portal";
import { returnAddress } from "@/lib/sign-in/return-address";
import { portalQuery } from "@/lib/sign-in/schemas";
import { shedIfBusy } from "@/lib/throttle/shed";
import { setCookie, visitor } from "./session";

export interface PortalPageProps {
  searchParams: Promise<Record<string, string | string[] | undefined>>;
}

/** The portal that a page's address names. */
export async function pagePortal({ searchParams }: PortalPageProps): Promise<Portal> {
  const { ctx } = await visitor();
  return (await orNull(findPortal(ctx, portalQuery.parse(await searchParams)))) ?? notFound();
}

/** The visit that a portal form was posted in. */
export async function formVisit(fields: PortalRequest): Promise<Visit> {
  const { ctx, actor, userAgent, signedIn } = await visitor();
  shedIfBusy(ctx);
  return { portal: await findPortal(ctx, fields), ip: actor.ip, userAgent, sessionId: signedIn?.session.id };
}

/** The sign-in that this browser has begun, refused unless it waits at `step`, and the browser to continue it in. */
export async function pendingVisit(step: PendingSignIn["step"]): Promise<{ pending: PendingSignIn; browser: Browser }> {
  const { ctx, actor, userAgent, signedIn } = await visitor();
  const pending = await requirePendingSignIn(ctx, await pendingToken(), step);
  return { pending, browser: { ip: actor.ip, userAgent, sessionId: signedIn?.session.id } };
}

export async function pendingToken(): Promise<string | undefined> {
  const { ctx } = await visitor();
  return (await cookies()).get(pendingCookie(ctx).name)?.value;
}

/** Takes the browser to whatever follows a step of signing in. */
export async function follow(step: IamStep): Promise<never> {
  if (step.step === "handover") leaveFor(step.application, step.redirect);
  if ("cookie" in step) await setCookie(step.cookie);
  if (step.step !== "signed-in") redirect(step.redirect);
  await setCookie(doorCookie((await visitor()).ctx, step.application));
  leaveFor(step.application, step.redirect);
}

/**
 * Redirects to `next`. Next would fetch one of Fastify's addresses as if it were a page, and so spend an
 * authorization; those are reached through a page that makes the browser go there itself.
 */
export function leaveFor(application: string, next: string): never {
  if (!/^\/(?:api\/|(?:login|signup)\/oauth\/authorize)/.test(next)) redirect(next);
  redirect(`/continue?${new URLSearchParams({ application, next })}`, "replace");
}

/** Sends on someone whose session is already enough for where they are going. */
export async function passOnSignedIn(portal: Portal): Promise<void> {
  const { ctx, signedIn } = await visitor();
  if (!signedIn || !admits(portal, signedIn) || !isRecentEnough(ctx, portal, signedIn.session)) return;
  leaveFor(portal.application.name, returnAddress(ctx.config, portal.next));
}

/** The signed-in person. Anyone else signs in at this portal first. */
export async function personAt(portal: Portal): Promise<SignedIn & { ctx: Context }> {
  const { ctx, signedIn } = await visitor();
  return signedIn ? { ctx, ...signedIn } : redirect(portalPath(portal, "/"));
}
