import { z } from "zod";
import { newPassword } from "@/lib/passwords/schemas";
import { displayName, email, line, version } from "@/lib/schemas";
import { credentials, portalFields } from "@/lib/sign-in/schemas";

export const mailedPurpose = z.enum(["reset", "verify-email"]);

export type MailedPurpose = z.infer<typeof mailedPurpose>;

/** A token from a page's address. Whatever is not one reads as a token that matches no link. */
export const linkQuery = z.object({ token: z.string().optional().catch("") });

export const linkRequestForm = z.object({ email, ...portalFields });
export const ownLinkForm = z.object({ purpose: mailedPurpose });
export const resetForm = z.object({ token: z.string(), password: newPassword, ...portalFields });
export const verifyForm = z.object({ token: z.string(), ...portalFields });

export const emailChangeForm = z.object({ email });

/** The username is left to admins: rules and applications know a person by it. */
export const ownProfile = z.object({ displayName, phone: line(40), version });
export const firstPassword = z.object({ newPassword });
export const passwordChange = z.object({ oldPassword: credentials.shape.password, newPassword });

export type OwnProfile = z.infer<typeof ownProfile>;
export type PasswordChange = z.infer<typeof passwordChange>;
