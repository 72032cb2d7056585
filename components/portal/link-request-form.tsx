import { TextField } from "@/components/ui/fields";
import { Form } from "@/components/ui/form";
import type { FormAction } from "@/lib/forms/schemas";

interface LinkRequestFormProps {
  action: FormAction;
  hidden: Record<string, string | undefined>;
  submit: string;
  /** The same whether or not the address has an account. */
  success?: string;
  email?: string;
}

/** Asks where to mail a one-time link or code. The field stays afterwards, so that a typo can be mended. */
export function LinkRequestForm({ email, ...form }: LinkRequestFormProps) {
  return (
    <Form {...form}>
      <TextField
        name="email"
        label="Email"
        defaultValue={email}
        autoComplete="username"
        inputMode="email"
        autoCapitalize="none"
        spellCheck={false}
        autoFocus
        required
      />
    </Form>
  );
}
