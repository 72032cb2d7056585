/** Tells a password manager which entry a new password belongs to. */
export function HiddenUsername({ value }: { value: string }) {
  return <input name="username" autoComplete="username" value={value} readOnly hidden />;
}
