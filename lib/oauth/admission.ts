import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { pendingStep } from "@/lib/sign-in/finish-sign-in";
import { passesGate } from "@/lib/sign-in/gate";
import type { Portal } from "@/lib/sign-in/portal";

/** Why this person gets no tokens for this application, if they get none. */
export async function admissionRefusal(
  ctx: Context,
  application: Portal["application"],
  user: SignedIn["user"],
): Promise<Refusal | undefined> {
  if (!application.allowSignIn) return new Refusal("sign_in.closed");
  if (user.orgId !== application.orgId) return new Refusal("oauth.other_organization");
  if (pendingStep({ application }, user)) return new Refusal("sign_in.unverified");
  return (await passesGate(ctx, application, user)) ? undefined : new Refusal("oauth.outside_groups");
}
