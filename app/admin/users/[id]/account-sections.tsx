import { ButtonLink } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { Alert } from "@/components/ui/alert";
import { PasswordField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { GUESSES } from "@/lib/sign-in/password-sign-in";
import { wrongPasswordsOf } from "@/lib/users/restore-access";
import {
  deleteUserAction,
  sendUserResetAction,
  setUserDisabledAction,
  setUserPasswordAction,
  unlockUserAction,
} from "../actions";
import type { ViewedUser } from "./viewed-user";

type Props = Pick<ViewedUser, "user" | "label" | "isSelf">;

export function PasswordSection({ user, label, isSelf, hint }: Props & { hint: string }) {
  if (isSelf) {
    const link = <ButtonLink href="/account">Go to your account</ButtonLink>;
    return <Section title="Password" description="Change your own password on your account page." actions={link} />;
  }
  return (
    <Section
      title="Password"
      description={
        user.hasPassword
          ? "If they have forgotten it, mail them a link or set a new one."
          : "They have no password yet."
      }
      actions={
        <>
          {user.email && !user.disabled && (
            <ConfirmDialog
              trigger="Send reset link"
              tone="primary"
              title={`Send ${label} a reset link?`}
              description={`It goes to ${user.email} and works for an hour. Nothing changes until they use it.`}
              confirm="Send link"
              action={sendUserResetAction}
              hidden={{ id: user.id }}
              done={<Alert tone="success">The link is on its way.</Alert>}
            />
          )}
          <Dialog trigger="Set password" title={`Set a password for ${label}`} description="Their sessions will end.">
            <Form
              action={setUserPasswordAction}
              hidden={{ id: user.id }}
              submit="Set password"
              done={<Alert tone="success">The password is set, and {label} is signed out everywhere.</Alert>}
            >
              <PasswordField name="password" label="New password" hint={hint} autoComplete="new-password" required />
            </Form>
          </Dialog>
        </>
      }
    />
  );
}

export async function LockSection({ ctx, actor, user, label }: ViewedUser) {
  const wrong = await wrongPasswordsOf(ctx, actor, user.id);
  if (wrong === 0)
    return <Section title="Lockout" description="Not locked. Nobody has tried a wrong password lately." />;
  return (
    <Section
      title="Lockout"
      description={`Wrong passwords in the last 15 minutes: ${wrong}. Sign-in pauses after ${GUESSES.accountFromNetwork} from one network, or ${GUESSES.account} in all.`}
      actions={
        <ConfirmDialog
          trigger="Unlock"
          tone="primary"
          title={`Unlock ${label}?`}
          description="The count starts again from zero, for them and for anyone who is guessing."
          confirm="Unlock user"
          action={unlockUserAction}
          hidden={{ id: user.id }}
        />
      }
    />
  );
}

export function StatusSection({ user, label, isSelf }: Props) {
  const verb = user.disabled ? "Enable" : "Disable";
  const onDisabling = isSelf
    ? "This is your own account. You will be signed out, and someone else will have to enable it."
    : "They are signed out at once, and refused everything until someone enables them.";
  return (
    <Section
      title={`${verb} this user`}
      description={
        user.disabled
          ? "They cannot sign in, and their roles grant nothing."
          : "Shuts them out, and keeps their account and roles."
      }
      actions={
        <ConfirmDialog
          trigger={verb}
          triggerLook={{ variant: "secondary" }}
          tone={user.disabled ? "primary" : "danger"}
          title={`${verb} ${label}?`}
          description={user.disabled ? "They can sign in again, with the roles they had." : onDisabling}
          confirm={`${verb} user`}
          action={setUserDisabledAction}
          hidden={{ id: user.id, disabled: String(!user.disabled) }}
        />
      }
    />
  );
}

export function DeleteSection({ user, label, isSelf }: Props) {
  const whose = isSelf ? "This is your own account. Your" : "Their";
  return (
    <Section
      tone="danger"
      title="Delete this user"
      description="Removes the account for good. The audit log keeps its history."
      actions={
        <ConfirmDialog
          trigger="Delete"
          title={`Delete ${label}?`}
          description={`${whose} sessions, roles and permissions go with the account. This cannot be undone.`}
          confirm="Delete user"
          typedName={user.name}
          action={deleteUserAction}
          hidden={{ id: user.id }}
        />
      }
    />
  );
}
