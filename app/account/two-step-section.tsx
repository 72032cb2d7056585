import { LifeBuoy, Smartphone } from "lucide-react";
import { signedIn } from "@/app/_lib/session";
import { EnrolAuthenticator } from "@/components/portal/enrol-authenticator";
import { RecoveryCodes } from "@/components/portal/recovery-codes";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { Row, Rows, Section } from "@/components/ui/section";
import { factorsOf, type Factors } from "@/lib/factors/factors-of";
import { signedInRecently } from "@/lib/sign-in/again";
import { Entry } from "./session-sections";
import { SignInAgain } from "./sign-in-again";
import {
  beginOwnAuthenticatorAction,
  confirmOwnAuthenticatorAction,
  removeOwnAuthenticatorAction,
  replaceOwnRecoveryCodesAction,
} from "./two-step-actions";

const small = { variant: "secondary", size: "sm" } as const;

export async function TwoStepSection() {
  const { ctx, user, session } = await signedIn();
  const factors = await factorsOf(ctx.db, user.id);
  const recent = signedInRecently(ctx, session);
  return (
    <Section
      flush
      title="Two-step sign-in"
      description="With a second step, your password alone does not let anyone in."
      actions={!recent && <SignInAgain>Sign in again to set up or change</SignInAgain>}
    >
      <Rows>
        <AuthenticatorRow {...factors} recent={recent} />
        {(factors.authenticator || factors.passkeys > 0) && <RecoveryRow {...factors} recent={recent} />}
      </Rows>
    </Section>
  );
}

function AuthenticatorRow({ authenticator, passkeys, recent }: Factors & { recent: boolean }) {
  const actions = (
    <>
      {/* Only its button goes once the app is on, because the dialog is then showing the recovery codes. */}
      <Dialog
        title="Set up an authenticator app"
        trigger={recent && !authenticator && "Set up"}
        triggerLook={small}
        triggerLabel="Set up an authenticator app"
      >
        <EnrolAuthenticator begin={beginOwnAuthenticatorAction} confirm={confirmOwnAuthenticatorAction} />
      </Dialog>
      {recent && authenticator && (
        <ConfirmDialog
          trigger="Remove"
          triggerLook={small}
          triggerLabel="Remove the authenticator app"
          title="Remove your authenticator app?"
          description={
            passkeys > 0
              ? "Its codes stop working. Your passkeys remain as your second step."
              : "Its codes and your recovery codes stop working. If your organization requires a second step, you will be asked to set one up again."
          }
          confirm="Remove app"
          action={removeOwnAuthenticatorAction}
        />
      )}
    </>
  );
  return (
    <Row actions={actions}>
      <Entry name="Authenticator app" picture={<Smartphone />}>
        {authenticator ? "On. Signing in asks for its code." : "Not set up"}
      </Entry>
    </Row>
  );
}

function RecoveryRow({ recoveryCodesLeft: left, recent }: Factors & { recent: boolean }) {
  const replace = (
    <ConfirmDialog
      tone="primary"
      trigger="New codes"
      triggerLook={small}
      title="New recovery codes"
      description="Any earlier codes stop working."
      confirm="Make new codes"
      action={replaceOwnRecoveryCodesAction}
      done={<RecoveryCodes />}
    />
  );
  return (
    <Row actions={recent && replace}>
      <Entry name="Recovery codes" picture={<LifeBuoy />}>
        <span>{left || "None"} left</span>
        {left < 3 && <span className="text-warning">Make new ones, in case you lose your device.</span>}
      </Entry>
    </Row>
  );
}
