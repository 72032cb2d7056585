import { Plus } from "lucide-react";
import { Dialog } from "@/components/ui/dialog";
import { PasswordField, TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import { createUserAction } from "./actions";

export function NewUserDialog({
  orgId,
  passwords,
  passwordHint,
}: {
  orgId: string;
  passwords: boolean;
  passwordHint: string;
}) {
  const trigger = (
    <>
      <Plus /> New user
    </>
  );
  return (
    <Dialog title="New user" trigger={trigger} triggerLook={{ variant: "primary" }}>
      <Form action={createUserAction} hidden={{ orgId }} submit="Create user">
        <TextField name="displayName" label="Name" autoComplete="off" />
        <TextField name="email" label="Email" inputMode="email" autoComplete="off" autoCapitalize="none" />
        <TextField
          name="name"
          label="Username"
          optional
          hint="Left empty, it is made from the email."
          autoComplete="off"
          autoCapitalize="none"
        />
        {passwords && (
          <PasswordField
            name="password"
            label="Password"
            optional
            hint={`${passwordHint} Left empty, they choose one through “Forgot password”.`}
            autoComplete="new-password"
          />
        )}
      </Form>
    </Dialog>
  );
}
