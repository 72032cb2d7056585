import { z } from "zod";
import { passwordHint } from "./schemas";

/** What an organization may ask of new passwords, under Casdoor's names. Eight characters are asked in any case. */
export const passwordOption = z.enum(["AtLeast6", "AtLeast8", "Aa123", "SpecialChar", "NoRepeat"]);

/** Each `need` completes "Use …". */
export const passwordRules = [
  {
    option: "Aa123",
    label: "Mixed characters",
    need: "an upper-case letter, a lower-case letter and a digit",
    met: (password: string): boolean => [/\p{Lu}/u, /\p{Ll}/u, /\p{Nd}/u].every((kind) => kind.test(password)),
  },
  {
    option: "SpecialChar",
    label: "A special character",
    need: "a special character, such as ! or #",
    met: (password: string): boolean => /[\p{P}\p{S}]/u.test(password),
  },
  {
    option: "NoRepeat",
    label: "No repeats",
    need: "no character twice in a row",
    met: (password: string): boolean => !/(.)\1/su.test(password),
  },
];

const rulesOf = (options: readonly string[]) => passwordRules.filter(({ option }) => options.includes(option));

/** A sentence for each rule that the password breaks. */
export function brokenRules(options: readonly string[], password: string): string[] {
  return rulesOf(options).flatMap(({ met, need }) => (met(password) ? [] : `Use ${need}.`));
}

/** The hint under a field for a new password. */
export function passwordHintOf({ passwordOptions }: { passwordOptions: readonly string[] }): string {
  return [passwordHint, ...rulesOf(passwordOptions).map(({ need }) => `Use ${need}.`)].join(" ");
}
