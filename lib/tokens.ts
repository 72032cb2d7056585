import { hash, randomBytes, timingSafeEqual } from "node:crypto";

/** 256 random bits, safe in a URL. */
export function randomToken(): string {
  return randomBytes(32).toString("base64url");
}

/** What is stored of a random token. It has too much entropy to need a slow hash. */
export function digest(token: string): string {
  return hash("sha256", token, "base64url");
}

/** Compares in a time that does not tell where the two differ. */
export function matchesDigest(token: string, expected: string): boolean {
  const [given, stored] = [Buffer.from(digest(token)), Buffer.from(expected)];
  return given.length === stored.length && timingSafeEqual(given, stored);
}
