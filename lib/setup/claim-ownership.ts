import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { appointFirstOwner } from "./first-owner";
import { requireSetupToken } from "./setup-link";

/** In front of a remote IAM there is no account to create, so the link's holder signs in there and then claims it. */
export async function claimOwnership(ctx: Context, person: SignedIn | null | undefined, token: string): Promise<void> {
  if (!ctx.config.iam) throw new Refusal("setup.invalid_link");
  await requireSetupToken(ctx, token);
  if (!person) throw new Refusal("auth.required");
  if (!(await appointFirstOwner(ctx, person.actor, () => Promise.resolve(person.user))))
    throw new Refusal("setup.done");
}
