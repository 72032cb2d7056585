"use server";

import { redirect } from "next/navigation";
import { setCookie, visitor } from "@/app/_lib/session";
import { findWayBack, signOutPath } from "@/lib/sessions/logout-return";
import { logoutReturn } from "@/lib/sessions/schemas";
import { signOut } from "@/lib/sessions/sign-out";
import { doorOf, signInPath } from "@/lib/sign-in/doors";

export async function signOutAction(): Promise<void> {
  const { ctx, signedIn } = await visitor();
  if (signedIn) await signOut(ctx, signedIn);
  await setCookie(ctx.sessionCookie.cleared);
  redirect(signInPath(signedIn && (await doorOf(ctx, signedIn.user.orgId))));
}

/** Confirms a sign-out that an application asked for. */
export async function signOutAndReturnAction(asked: unknown): Promise<void> {
  const request = logoutReturn.parse(asked);
  const { ctx, signedIn } = await visitor();
  if (signedIn) await signOut(ctx, signedIn);
  await setCookie(ctx.sessionCookie.cleared);
  redirect((await findWayBack(ctx, request)).address ?? signOutPath(request));
}
