import { isReservedClaim } from "@/lib/applications/schemas";
import type { Claims } from "@/lib/casdoor/token-formats";

/** What is left of an 8 KB header after base64, the registered claims and an RSA 4096 signature. */
const BUDGET_BYTES = 4900;

const bytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/**
 * Leaves claims out until a token fits a header: `permissions` first, then the largest. Half a list would pass for
 * the whole, so each goes entirely, and is named in `omittedClaims`.
 */
export function fitHeader(claims: Claims): Claims {
  if (bytes(claims) <= BUDGET_BYTES) return claims;
  const weight = (name: string): number => (name === "permissions" ? Infinity : bytes(claims[name]));
  const candidates = Object.keys(claims).filter((name) => !isReservedClaim(name));

  const omittedClaims: string[] = [];
  const kept = new Map(Object.entries({ ...claims, omittedClaims }));
  for (const name of candidates.sort((a, b) => weight(b) - weight(a))) {
    kept.delete(name);
    omittedClaims.push(name);
    if (bytes(Object.fromEntries(kept)) <= BUDGET_BYTES) break;
  }
  return Object.fromEntries(kept);
}
