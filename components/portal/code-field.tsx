import { TextField } from "@/components/ui/fields";

export function CodeField({ name }: { name: string }) {
  return (
    <TextField
      name={name}
      label="Code from the email"
      autoComplete="one-time-code"
      inputMode="numeric"
      autoFocus
      required
    />
  );
}
