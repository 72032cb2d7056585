import { ButtonLink } from "@/components/ui/button";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";
import { Dialog } from "@/components/ui/dialog";
import { Alert } from "@/components/ui/alert";
import { PasswordField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { Section } from "@/components/ui/section";
import { passwordHint } from "@/lib/passwords/schemas";
import { deleteUserAction, setUserDisabledAction, setUserPasswordAction } from "../actions";
import type { ViewedUser } from "./viewed-user";

type Props = Pick<ViewedUser, "user" | "label" | "isSelf">;

export function PasswordSection({ user, label, isSelf }: Props) {
  if (isSelf) {
    const link = <ButtonLink href="/account">Go to your account</ButtonLink>;
    return <Section title="Password" description="Change your own password on your account page." actions={link} />;
  }
  return (
    <Section
      title="Password"
      description={user.hasPassword ? "Replace it if they are locked out." : "They have no password yet."}
      actions={
        <Dialog trigger="Set password" title={`Set a password for ${label}`} description="Their sessions will end.">
          <Form
            action={setUserPasswordAction}
            hidden={{ id: user.id }}
            submit="Set password"
            done={<Alert tone="success">The password is set, and {label} is signed out everywhere.</Alert>}
          >
            <PasswordField
              name="password"
              label="New password"
              hint={passwordHint}
              autoComplete="new-password"
              required
            />
          </Form>
        </Dialog>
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
