import { z } from "zod";

// The fields that many subjects share. Each message is shown under its field as it stands.

export const id = z
  .string()
  .min(1)
  .max(200)
  .regex(/^[^\0]*$/, "Remove the NUL character.");

/** The version of a record that a form was opened on. */
export const version = z.coerce.number().int().optional();

/** One line of text for people to read. */
export function line(max = 200): z.ZodString {
  return z
    .string()
    .trim()
    .max(max, `Use at most ${max} characters.`)
    .regex(/^[^\p{Cc}\p{Cs}\u2028\u2029]*$/u, "Remove line breaks and control characters.");
}

/** The second half of `org/name`. It stands in URLs and in rules, where `*` and `,` mean something. */
export const name = line(100)
  .min(1, "Enter a name.")
  .regex(/^[^/\\?:#&%=+;*,]*$/, "A name cannot contain / \\ ? : # & % = + ; * or a comma.");

export const displayName = line(200);

export const description = line(1000);

export const email = z
  .string()
  .trim()
  .toLowerCase()
  .max(254, "Use at most 254 characters.")
  .regex(/^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{N}-]+(\.[\p{L}\p{N}-]+)*$/u, "Enter an address like name@example.com.");

/** An http or https address, or nothing. Other schemes could run script when shown as a link. */
export const optionalUrl = line(2000).refine(
  (text) => text === "" || (/^https?:\/\//i.test(text) && URL.canParse(text)),
  "Enter an address that starts with https:// or http://.",
);
