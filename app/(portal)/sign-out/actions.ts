"use server";

import { redirect } from "next/navigation";
import { setCookie, visitor } from "@/app/_lib/session";
import { signInPageOf, signOut } from "@/lib/sessions/sign-out";

export async function signOutAction(): Promise<void> {
  const { ctx, signedIn } = await visitor();
  if (signedIn) await signOut(ctx, signedIn);
  await setCookie(ctx.sessionCookie.cleared);
  redirect(signedIn ? await signInPageOf(ctx, signedIn) : "/");
}
