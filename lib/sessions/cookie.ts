import { LRUCache } from "lru-cache";
import { decode, encode } from "next-auth/jwt";
import { ownCookieName } from "./cookie-name";

export interface Cookie {
  name: string;
  value: string;
  options: { httpOnly: true; sameSite: "lax"; secure: boolean; path: "/"; maxAge: number };
}

/** next-auth's session cookie. It holds only the id of a database session, which is what can be revoked. */
export interface SessionCookie {
  name: string;
  issue(sessionId: string, maxAgeSeconds: number): Promise<Cookie>;
  /** The cookie that removes it. */
  cleared: Cookie;
  read(value: string): Promise<string | undefined>;
}

export function createSessionCookie(url: string, secret: string): SessionCookie {
  const secure = url.startsWith("https:");
  const name = ownCookieName(url, "session");
  const cookie = (value: string, maxAge: number): Cookie => ({
    name,
    value,
    options: { httpOnly: true, sameSite: "lax", secure, path: "/", maxAge },
  });
  // Decrypting costs more than the query that follows it, and its result never changes.
  const decoded = new LRUCache<string, string>({ max: 10_000 });

  return {
    name,
    cleared: cookie("", 0),
    issue: async (sid, maxAge) => cookie(await encode({ token: { sid }, secret, salt: name, maxAge }), maxAge),
    async read(value) {
      const known = decoded.get(value);
      if (known) return known;
      const token = await decode({ token: value, secret, salt: name }).catch(() => null);
      if (typeof token?.sid !== "string") return undefined;
      decoded.set(value, token.sid);
      return token.sid;
    },
  };
}
