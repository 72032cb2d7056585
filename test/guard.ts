import { SignJWT } from "jose";
import { createGuard } from "@/guard/src/index";

export const OWN = { issuer: "https://id.example", audience: "shop-id", secret: "a secret for tests, 32 bytes long" };

/** A service's own token, for `acme/ann` unless `claims` says otherwise. */
export function ownToken(claims = {}) {
  const registered = { iss: OWN.issuer, aud: OWN.audience, exp: Math.floor(Date.now() / 1000) + 600 };
  return new SignJWT({ ...registered, sub: "id-1", owner: "acme", name: "ann", ...claims })
    .setProtectedHeader({ alg: "HS256", typ: "at+jwt" })
    .sign(new TextEncoder().encode(OWN.secret));
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

/** Allows exactly `lines`, each a request joined by spaces, and keeps what it was asked. */
export function listEnforcer(...lines: string[]) {
  const asked = [];
  async function enforce(request) {
    asked.push(request.join(" "));
    return lines.includes(request.join(" "));
  }
  return { asked, enforce };
}

/** A guard for own tokens, under which `acme/ann` may read item 7. */
export const ownGuard = (options = {}) =>
  createGuard({ ...OWN, enforcer: listEnforcer("acme/ann /items/7 GET"), ...options });

export async function ownRequest(claims = {}, path = "/items/7", method = "GET") {
  return new Request(`https://shop.example${path}`, { method, headers: bearer(await ownToken(claims)) });
}

export const verdict = (outcome) => (outcome.ok ? "allowed" : `${outcome.response.status} ${outcome.refusal.code}`);
