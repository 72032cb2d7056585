import { z } from "zod";
import { invitationCode } from "@/lib/invitations/schemas";
import { newPassword } from "@/lib/passwords/schemas";
import { displayName, email, line } from "@/lib/schemas";
import { portalFields } from "@/lib/sign-in/schemas";
import { username } from "@/lib/users/schemas";

/** What a person says of themselves. `name` is the display name. */
export const newAccount = z.object({ name: displayName.min(1, "Enter your name."), email, password: newPassword });

export const signUpForm = newAccount.extend({
  ...portalFields,
  invitationCode: invitationCode.optional(),
  /** Asked for only when a remote IAM wants them. */
  username: username.optional(),
  emailCode: line(20).optional(),
});

export const invitationCodeForm = z.object({
  ...portalFields,
  invitationCode: invitationCode.min(1, "Enter your code."),
});

/** The API may also choose the username, and leave the name out. */
export const signUpRequest = newAccount.extend({
  name: displayName.default(""),
  username: username.optional(),
  phone: line(40).optional(),
  invitationCode: invitationCode.optional(),
  /** A code that was mailed to the address, which proves it. */
  emailCode: line(20).optional(),
});

export type SignUpRequest = z.infer<typeof signUpRequest>;
