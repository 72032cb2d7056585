import type { RemoteApplication } from "@/lib/casdoor/remote/client";
import type { Portal } from "@/lib/sign-in/portal";
import { signUpIsOpenToAll } from "@/lib/sign-up/sign-up";
import { handoverPath } from "./handover";
import type { Offer } from "./iam";

/** The sign-up items that our form fills in, or that need no answer. */
const OUR_ITEMS =
  /^(ID|Username|Display name|Email|Password|Confirm password|Signup button|Providers|Languages|Text \d+)$/;

function signUpOffer(portal: Portal, remote: RemoteApplication): Offer["signUp"] {
  if (!remote.allowSignUp || !signUpIsOpenToAll(portal)) return "closed";
  if (remote.signUpItems.some(({ name, required }) => required && !OUR_ITEMS.test(name))) return "handover";
  return remote.signUpNeedsCode ? "code" : "form";
}

/** What both the IAM's application and ours allow. */
export function remoteOffer(portal: Portal, remote: RemoteApplication): Offer {
  const password = remote.allowPassword && portal.application.allowPassword;
  const handovers = remote.providers
    .filter(({ canSignIn }) => canSignIn)
    .map(({ name, displayName }) => ({
      label: `Sign in with ${displayName}`,
      href: handoverPath(portal, { provider: name }),
    }));
  // Its own page may have ways in that it does not list as providers, such as passkeys.
  const ownPage = { label: `Sign in with ${remote.displayName}`, href: handoverPath(portal) };
  return {
    password,
    signUp: signUpOffer(portal, remote),
    asksUsername: remote.signUpItems.some(({ name }) => name === "Username"),
    handovers: handovers.length > 0 ? handovers : [ownPage],
  };
}
