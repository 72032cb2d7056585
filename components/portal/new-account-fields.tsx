import { PasswordField, TextField } from "@/components/ui/fields";

interface Props {
  /** An address that was given in an earlier step. */
  email?: string;
  asksUsername?: boolean;
  passwordHint: string;
}

export function NewAccountFields({ email, asksUsername, passwordHint }: Props) {
  return (
    <>
      <TextField name="name" label="Name" autoComplete="name" autoFocus={!email} required />
      {asksUsername && (
        <TextField name="username" label="Username" autoComplete="nickname" autoCapitalize="none" required />
      )}
      {/* A password manager saves the field marked "username" beside the password. */}
      <TextField
        name="email"
        label="Email"
        type="email"
        autoComplete="username"
        defaultValue={email}
        readOnly={Boolean(email)}
        required
      />
      <PasswordField name="password" label="Password" autoComplete="new-password" hint={passwordHint} required />
    </>
  );
}
