import { z } from "zod";

export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 256;

// An emoji is one character to the person typing it, and two to JavaScript.
function characters(text: string): number {
  return Array.from(text.slice(0, 2 * MAX_PASSWORD_LENGTH + 2)).length;
}

/** A password being chosen, on whichever route. It is never trimmed or cut short. */
export const newPassword = z
  .string("Enter a password.")
  .refine((text) => characters(text) >= MIN_PASSWORD_LENGTH, `Use at least ${MIN_PASSWORD_LENGTH} characters.`)
  .refine((text) => characters(text) <= MAX_PASSWORD_LENGTH, `Use at most ${MAX_PASSWORD_LENGTH} characters.`);

export const passwordHint = `At least ${MIN_PASSWORD_LENGTH} characters.`;
