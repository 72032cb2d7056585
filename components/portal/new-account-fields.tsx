import { PasswordField, TextField } from "@/components/ui/fields";
import { passwordHint } from "@/lib/passwords/schemas";

export function NewAccountFields() {
  return (
    <>
      <TextField name="name" label="Name" autoComplete="name" autoFocus required />
      {/* A password manager saves the field marked "username" beside the password. */}
      <TextField name="email" label="Email" type="email" autoComplete="username" required />
      <PasswordField name="password" label="Password" autoComplete="new-password" hint={passwordHint} required />
    </>
  );
}
