import type { Context } from "@/lib/context";
import type { Offer } from "@/lib/iam/iam";
import { Refusal } from "@/lib/refusal";
import { portalPath, type Portal } from "@/lib/sign-in/portal";

/** In front of a remote IAM, only that IAM says who may come in. */
export function offersMailedSignIn(ctx: Context, { application }: Portal): boolean {
  return application.allowSignIn && application.allowMailedSignIn && !ctx.config.iam;
}

export function requireMailedSignIn(ctx: Context, portal: Portal): void {
  if (offersMailedSignIn(ctx, portal)) return;
  throw new Refusal(portal.application.allowSignIn ? "sign_in.no_mail" : "sign_in.closed");
}

export function mailedSignInLinks(ctx: Context, portal: Portal): Offer["handovers"] {
  const link = { label: "Continue with an emailed link", href: portalPath(portal, "/email-sign-in") };
  return offersMailedSignIn(ctx, portal) ? [link] : [];
}
