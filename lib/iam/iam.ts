import type { Context } from "@/lib/context";
import type { SignInStep, Visit } from "@/lib/sign-in/finish-sign-in";
import type { Portal } from "@/lib/sign-in/portal";
import type { Credentials } from "@/lib/sign-in/schemas";
import type { SignUpRequest } from "@/lib/sign-up/schemas";
import { builtInIam } from "./built-in";
import { remoteIam } from "./remote";

/** A step that only the IAM's own page can carry on with. Nobody is signed in yet. */
export interface Handover {
  step: "handover";
  application: string;
  redirect: string;
}

export type IamStep = SignInStep | Handover;

export type Asker = Pick<Visit, "portal" | "ip">;

/** What the portal's pages have to show. */
export interface Offer {
  password: boolean;
  /** `code`: the address is proven by a mailed code first. `handover`: the IAM asks for more than our form holds. */
  signUp: "closed" | "form" | "code" | "handover";
  asksUsername?: boolean;
  /** Ways in that have a page of their own, here or at a remote IAM. */
  handovers: { label: string; href: string }[];
}

/** Whatever keeps the accounts behind the portal. */
export interface Iam {
  /** What `requestReset` mails. */
  resetsBy: "link" | "code";
  offer(portal: Portal): Promise<Offer>;
  signIn(visit: Visit, input: Credentials): Promise<IamStep>;
  requestSignUpCode(asker: Asker, email: string): Promise<void>;
  signUp(visit: Visit, input: SignUpRequest): Promise<IamStep>;
  /** Answers alike whether or not there is such an account. */
  requestReset(asker: Asker, emailOrUsername: string): Promise<void>;
  resetWithCode(asker: Asker, input: { email: string; code: string; password: string }): Promise<void>;
}

export function iamOf(ctx: Context): Iam {
  return ctx.config.iam ? remoteIam(ctx, ctx.config.iam) : builtInIam(ctx);
}
