import { z } from "zod";
import { isRefusal, Refusal } from "@/lib/refusal";
import { ask, text } from "./envelope";
import type { CasdoorSettings } from "./settings";
import { parseReply } from "./transport";

/** The proof of a spent reset code. Keep it, unreadable to the browser, until a new password is accepted. */
export interface ResetTicket {
  name: string;
  code: string;
  cookie: string;
}

const contact = z.object({ name: z.string().min(1), email: text });

async function sendCode(settings: CasdoorSettings, fields: Record<string, string>): Promise<void> {
  const form = { applicationId: `admin/${settings.application}`, type: "email", captchaType: "none", ...fields };
  await ask(settings, "send-verification-code", { form });
}

export function sendSignUpCode(settings: CasdoorSettings, email: string): Promise<void> {
  return sendCode(settings, { method: "signup", dest: email });
}

/** The account's name and its address, perhaps masked. Nothing when there is nobody to write to. */
async function findContact(settings: CasdoorSettings, typed: string): Promise<z.infer<typeof contact> | undefined> {
  const query = { organization: settings.organization, username: typed.trim() };
  try {
    const found = parseReply(contact, (await ask(settings, "get-email-and-phone", { query })).data);
    return found.email ? found : undefined;
  } catch (error) {
    if (isRefusal(error, "user.not_found")) return undefined;
    throw error;
  }
}

/** Resolves alike whether or not the account exists. */
export async function sendResetCode(settings: CasdoorSettings, typed: string): Promise<void> {
  const found = await findContact(settings, typed);
  if (!found) return;
  await sendCode(settings, { method: "forget", dest: found.email, checkUser: found.name }).catch((error: unknown) => {
    // Only a real account meets Casdoor's limit of a code a minute, and the earlier code still works.
    if (!isRefusal(error, "iam.code_sent")) throw error;
  });
}

export async function verifyResetCode(settings: CasdoorSettings, typed: string, code: string): Promise<ResetTicket> {
  const found = await findContact(settings, typed);
  if (!found) throw new Refusal("code.incorrect");
  const json = { organization: settings.organization, username: found.email, name: found.name, code };
  const { cookie } = await ask(settings, "verify-code", { json, secrets: [code] });
  return { name: found.name, code, cookie };
}

export async function setPassword(settings: CasdoorSettings, ticket: ResetTicket, newPassword: string): Promise<void> {
  const { name, code, cookie } = ticket;
  const form = { userOwner: settings.organization, userName: name, oldPassword: "", newPassword, code };
  await ask(settings, "set-password", { form, cookie, secrets: [newPassword, code] });
}
