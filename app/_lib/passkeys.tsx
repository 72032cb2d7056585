import type { ReactNode } from "react";
import {
  beginPasskeyEnrolmentAction,
  beginPasskeySignInAction,
  beginPasskeyStepAction,
  enrolPasskeyAction,
  passkeySignInAction,
  passkeyStepAction,
} from "@/app/(portal)/passkey-actions";
import { AddPasskey } from "@/components/passkeys/add-passkey";
import { PasskeyButton } from "@/components/passkeys/passkey-button";
import { CHALLENGE_MS, MAX_PASSKEY_NAME } from "@/lib/passkeys/schemas";
import { portalParams, type Portal } from "@/lib/sign-in/portal";

/** For the sign-in page, whose username field then offers passkeys too. */
export function SignInWithPasskey({ portal }: { portal: Portal }) {
  return (
    <PasskeyButton
      autofillEveryMs={CHALLENGE_MS / 2}
      begin={beginPasskeySignInAction}
      action={passkeySignInAction}
      hidden={portalParams(portal)}
    />
  );
}

/** Takes the second step of the browser's pending sign-in. */
export function PasskeyStep({ primary }: { primary?: boolean }) {
  return <PasskeyButton primary={primary} begin={beginPasskeyStepAction} action={passkeyStepAction} />;
}

/** Enrols the user of the browser's pending sign-in. `children` follow the recovery codes, inside the form. */
export function EnrolPasskey({ children }: { children: ReactNode }) {
  return (
    <AddPasskey begin={beginPasskeyEnrolmentAction} action={enrolPasskeyAction} maxNameLength={MAX_PASSKEY_NAME}>
      {children}
    </AddPasskey>
  );
}
