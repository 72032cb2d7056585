import { requestLink } from "@/lib/accounts/request-link";
import type { Context } from "@/lib/context";
import { mailedSignInLinks } from "@/lib/mailed-sign-in/offer";
import { signInWithPassword } from "@/lib/sign-in/password-sign-in";
import { signUp, signUpIsOpen } from "@/lib/sign-up/sign-up";
import { requestCode } from "@/lib/verification-codes/request-code";
import { redeemResetCode, resetWithTicket } from "@/lib/verification-codes/reset-by-code";
import type { Iam } from "./iam";

/** The accounts in our own database. */
export function builtInIam(ctx: Context): Iam {
  return {
    resetsBy: "link",
    offer: (portal) =>
      Promise.resolve({
        password: true,
        signUp: signUpIsOpen(portal) ? "form" : "closed",
        handovers: mailedSignInLinks(ctx, portal),
      }),
    signIn: (visit, input) => signInWithPassword(ctx, visit, input),
    requestSignUpCode: (asker, email) => requestCode(ctx, asker, "sign-up", email),
    signUp: (visit, input) => signUp(ctx, visit, input),
    requestReset: (asker, typed) => requestLink(ctx, asker, "reset", typed),
    async resetWithCode({ portal, ip }, { email, code, password }) {
      const proof = { organization: portal.organization.name, typed: email, code };
      await resetWithTicket(ctx, ip, { ...proof, ticket: await redeemResetCode(ctx, ip, proof) }, password);
    },
  };
}
