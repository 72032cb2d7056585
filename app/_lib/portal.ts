import "server-only";
import { notFound, redirect } from "next/navigation";
import { orNull } from "@/lib/refusal";
import { doorCookie } from "@/lib/sign-in/doors";
import type { SignInStep, Visit } from "@/lib/sign-in/finish-sign-in";
import { findPortal, type Portal, type PortalRequest } from "@/lib/sign-in/portal";
import { portalQuery } from "@/lib/sign-in/schemas";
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
  const { ctx, actor, userAgent } = await visitor();
  return { portal: await findPortal(ctx, fields), ip: actor.ip, userAgent };
}

/** Takes the browser to whatever follows a step of signing in. */
export async function follow(step: SignInStep): Promise<never> {
  if (step.step === "signed-in") {
    await setCookie(step.cookie);
    await setCookie(doorCookie((await visitor()).ctx, step.application));
  }
  redirect(step.redirect);
}
