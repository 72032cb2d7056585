import type { Context } from "@/lib/context";
import type { Cookie } from "@/lib/sessions/cookie";
import { ownCookieName } from "@/lib/sessions/cookie-name";
import type { Site } from "./site";

/** `pass` stands for a sign-in to one site. `trip` ties a sign-in under way to the browser that began it. */
type CookieKind = "pass" | "trip";

export type Cookies = Record<string, string | undefined>;

const isSecure = ({ origin }: Site): boolean => origin.startsWith("https:");

export function cookieName(site: Site, kind: CookieKind): string {
  return ownCookieName(site.origin, `${kind}.${site.application.id}`);
}

export function siteCookie(site: Site, kind: CookieKind, value: string, maxAge: number): Cookie {
  const options = { httpOnly: true, sameSite: "lax", secure: isSecure(site), path: "/", maxAge } as const;
  return { name: cookieName(site, kind), value, options };
}

type Purpose = "pass" | "state";

const label = (site: Site, purpose: Purpose): string => `forward ${purpose} ${site.application.id} ${site.origin}`;

/** Encrypts text so that it opens only for the same application, origin and purpose. */
export function sealFor(ctx: Context, site: Site, purpose: Purpose, text: string): string {
  return ctx.vault.sealBytes(Buffer.from(text), label(site, purpose)).toString("base64url");
}

export function openFor(ctx: Context, site: Site, purpose: Purpose, sealed = ""): string | undefined {
  try {
    return ctx.vault.openBytes(Buffer.from(sealed, "base64url"), label(site, purpose)).toString();
  } catch {
    return undefined;
  }
}
