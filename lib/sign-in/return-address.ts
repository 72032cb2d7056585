import type { Config } from "@/lib/config";

export const MAX_NEXT_LENGTH = 4000;

/**
 * `next` if it is safe to send someone to: one of our pages, as a path, or a page on REDIRECT_URL's site.
 * It is judged as a browser would read it, which is how `//host`, `/\host` and `/.//host` are caught.
 */
export function safeNext(config: Config, next: string | undefined): string | undefined {
  if (!next || next.length > MAX_NEXT_LENGTH || !URL.canParse(next, config.url)) return undefined;
  const { origin, protocol, pathname, search, hash } = new URL(next, config.url);
  if (!/^https?:$/.test(protocol) || pathname.startsWith("//")) return undefined;
  const path = pathname + search + hash;
  if (origin === config.url) return path;
  return origin === new URL(config.redirectUrl, config.url).origin ? origin + path : undefined;
}

/** Where to go once signed in. */
export function returnAddress(config: Config, next: string | undefined): string {
  const { origin, pathname } = new URL(config.redirectUrl, config.url);
  // The sign-in page sends signed-in people on, so as the default it would send them to itself for ever.
  const loops = origin === config.url && pathname === "/";
  return safeNext(config, next) ?? (loops ? "/account" : config.redirectUrl);
}
