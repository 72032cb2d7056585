import { isIP } from "node:net";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { digest } from "@/lib/tokens";

/** Browsers offer passkeys only to a domain name, and only over HTTPS or on localhost. */
export function passkeysWork({ config }: Context): boolean {
  const { hostname, protocol } = new URL(config.url);
  if (isIP(hostname) || hostname.startsWith("[")) return false;
  return protocol === "https:" || /(^|\.)localhost$/.test(hostname);
}

export function relyingParty(ctx: Context): { id: string; origin: string } {
  if (!passkeysWork(ctx)) throw new Refusal("passkey.unavailable");
  const { hostname, origin } = new URL(ctx.config.url);
  return { id: hostname, origin };
}

/** What an authenticator keeps of the user, in base64url. An imported id may be too long for that, or personal. */
export function userHandle(userId: string): string {
  return digest(`passkey:${userId}`);
}
