import { dictionary } from "@zxcvbn-ts/language-common";
import { MIN_PASSWORD_LENGTH } from "./schemas";

/** The passwords that get guessed first, in lower case. They sit on the context to stay out of Next's bundle. */
export function loadCommonPasswords(): ReadonlySet<string> {
  return new Set(dictionary["passwords-common"].filter((password) => password.length >= MIN_PASSWORD_LENGTH));
}
