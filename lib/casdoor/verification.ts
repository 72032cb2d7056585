import { z } from "zod";
import { line } from "@/lib/schemas";
import { goObject } from "./shapes";

// Casdoor's forgot-password calls. A portal passes on what `get-email-and-phone` told it, so that call can answer
// with the question, and need not look anyone up.

const MASKED_ADDRESS = "***@***";

const who = line(254);

export const contactQuery = z.object({ username: who.min(1, "Send the account's email or username.") });

/** The `data` and `data2` of `get-email-and-phone`. */
export function presentContact(typed: string): [object, string] {
  const isAddress = typed.includes("@");
  const contact = { name: typed, email: isAddress ? typed : MASKED_ADDRESS, phone: "", countryCode: "" };
  return [contact, isAddress ? "email" : "username"];
}

/** A masked address comes with the account's name. */
export function addressOrName(address: string, name = ""): string {
  return address.includes("*") && name ? name : address;
}

export const sendCodeBody = goObject({
  applicationId: line(200).optional(),
  application: line(100).optional(),
  organization: line(100).optional(),
  type: z.enum(["email", "reset"], 'Gatehouse sends codes only by mail. Use the type "email".'),
  method: z
    .enum(["signup", "login", "forget"], 'Gatehouse sends codes for the methods "signup", "login" and "forget".')
    .optional(),
  dest: who.min(1, "Send the address."),
  checkUser: who.optional(),
});

export const verifyCodeBody = goObject({
  organization: line(100),
  username: who,
  name: who.optional(),
  code: line(20),
});

export const setPasswordBody = goObject({
  userOwner: line(100),
  userName: who,
  oldPassword: z.string().max(1024).optional(),
  newPassword: z.string(),
  code: line(20).optional(),
});
