import { z } from "zod";

export const codeForm = z.object({ code: z.string().trim().min(1, "Enter the code.").max(100) });

/** What a person needs to put the account in their app. */
export interface AuthenticatorKey {
  secret: string;
  url: string;
}
