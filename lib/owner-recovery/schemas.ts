import { resetForm } from "@/lib/accounts/schemas";

/** In front of a remote IAM, the form has no password. */
export const recoveryForm = resetForm.partial({ password: true });
