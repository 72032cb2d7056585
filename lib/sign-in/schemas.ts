import { z } from "zod";
import { MAX_PASSWORD_LENGTH } from "@/lib/passwords/schemas";
import { line } from "@/lib/schemas";

/** What every portal link and form carries along. */
export const portalFields = {
  application: line(100).optional(),
  next: z.string().optional(),
};

/** The same, read from a page's address. A repeated parameter counts once. */
const first = z.preprocess((value) => [value].flat()[0], z.string().optional());
export const portalQuery = z.object({ application: first, next: first });

// Counted as at sign-up, where an emoji is one character.
const fitsPassword = (text: string): boolean => Array.from(text).length <= MAX_PASSWORD_LENGTH;

export const credentials = z.object({
  /** An email address or a username. */
  username: line(254).min(1, "Enter your email or username."),
  // Rules for new passwords do not apply: an imported one may break them.
  password: z
    .string()
    .min(1, "Enter your password.")
    .refine(fitsPassword, `A password has at most ${MAX_PASSWORD_LENGTH} characters.`),
});

export type Credentials = z.infer<typeof credentials>;

export const signInForm = credentials.extend(portalFields);

const answer = z.enum(["allow", "deny"]);

export const consentForm = z.object({ ...portalFields, answer });

export const deviceCodeForm = z.object({ userCode: line(20).min(1, "Enter the code that the device shows.") });

export const deviceAnswerForm = deviceCodeForm.extend({ answer });
