import "server-only";
import type { z } from "zod";
import { asRefusal } from "@/lib/database-errors";
import { keptValues, readForm } from "@/lib/forms/read-form";
import type { FormFailure, FormSuccess } from "@/lib/forms/schemas";
import { signInAgainHref } from "./sign-in-again";

/** Parses a form and runs an operation on it. Invalid input and refusals become form state; bugs still throw. */
export async function attempt<Schema extends z.ZodObject, T>(
  form: FormData,
  schema: Schema,
  operation: (input: z.output<Schema>) => Promise<T>,
  message?: string,
): Promise<FormSuccess<T> | FormFailure> {
  const failure = (code: string, message: string, fields: FormFailure["fields"]): FormFailure => {
    return { status: "error", code, message, fields, values: keptValues(form) };
  };

  const parsed = schema.safeParse(readForm(form, schema));
  if (!parsed.success) {
    const { issues } = parsed.error;
    // Reversed, so that a field's first issue is the one that stays.
    const fields = Object.fromEntries(issues.toReversed().map((issue) => [String(issue.path[0]), issue.message]));
    return failure("input.invalid", issues[0]?.message ?? "Check the form.", fields);
  }

  try {
    return { status: "ok", value: await operation(parsed.data), message };
  } catch (error) {
    const refusal = asRefusal(error);
    if (!refusal) throw error;
    const refused = failure(refusal.code, refusal.message, refusal.field ? { [refusal.field]: refusal.message } : {});
    if (refusal.code !== "account.stale_sign_in") return refused;
    return { ...refused, remedy: { label: "Sign in again", href: await signInAgainHref() } };
  }
}
