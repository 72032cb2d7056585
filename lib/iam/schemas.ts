import { z } from "zod";
import { newPassword } from "@/lib/passwords/schemas";
import { email, line } from "@/lib/schemas";
import { portalFields } from "@/lib/sign-in/schemas";

export const mailedCode = line(20).min(1, "Enter the code from the email.");

export const codeResetForm = z.object({ email, code: mailedCode, password: newPassword, ...portalFields });

/** The address that a code was sent to, read from a page's address. */
export const sentToQuery = z.object({ email: email.optional().catch(undefined) });

export const handoverQuery = z.object({
  ...portalFields,
  provider: line(100).optional(),
  username: line(254).optional(),
  page: z.literal("signup").optional(),
});

export type HandoverQuery = z.infer<typeof handoverQuery>;

const param = z.string().max(4000).optional().catch(undefined);

export const callbackQuery = z.object({ state: param, code: param, error: param });

export type CallbackQuery = z.infer<typeof callbackQuery>;
