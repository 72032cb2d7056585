import { z } from "zod";
import { mailedCode } from "@/lib/iam/schemas";
import { email } from "@/lib/schemas";
import { credentials, portalFields } from "@/lib/sign-in/schemas";

const code = mailedCode.transform((typed) => typed.replace(/\s/g, ""));

/** `username` is the address or username that the mail was asked for with. */
export const codeCredentials = z.object({ username: credentials.shape.username, code });

export type CodeCredentials = z.infer<typeof codeCredentials>;

export const codeForm = z.object({ email, code, ...portalFields });
export const linkForm = z.object({ token: z.string(), ...portalFields });
