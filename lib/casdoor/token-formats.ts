import type { Application } from "@/db/schema";
import { isReservedClaim } from "@/lib/applications/schemas";
import { ADMIN_OWNER } from "./shapes";
import { customClaims } from "./token-attributes";
import { publicProperties, readField, USER_FIELDS, type TokenSubject } from "./token-fields";

export type Claims = Record<string, unknown>;

export type TokenSettings = Pick<Application, "tokenFormat" | "tokenFields" | "customClaims">;

const DEFAULT_FIELDS = USER_FIELDS.filter((field) => field !== "permissionNames");
const EMPTY_FIELDS = ["owner", "name", "id", "displayName", "avatar", "email", "phone"];

/** Typed SDKs decode `roles` and `permissions` into objects, and fail on bare names. */
function fieldClaims(subject: TokenSubject, fields: string[]): Claims {
  const claims: Claims = {};
  for (const field of fields) {
    const [claim, value] = readField(subject, field) ?? [];
    if (!claim || (field.includes(".") && isReservedClaim(claim))) continue;
    const asObjects = Array.isArray(value) && (claim === "roles" || claim === "permissions");
    claims[claim] = asObjects ? value.map((name) => ({ name })) : value;
  }
  return claims;
}

/** Go matches JSON keys whatever their case. */
const foldClaim = (name: string): string => name.toUpperCase().toLowerCase();

/** Adds the custom claims that do not replace one of `claims`, whose names and types their readers rely on. */
export function withCustomClaims(claims: Claims, subject: TokenSubject, settings: TokenSettings): Claims {
  const taken = new Set(Object.keys(claims).map(foldClaim));
  const custom = Object.entries(customClaims(subject, settings.customClaims));
  return { ...claims, ...Object.fromEntries(custom.filter(([name]) => !taken.has(foldClaim(name)))) };
}

/** What an access token says of a person, in the application's format. */
export function formatUser(subject: TokenSubject, settings: TokenSettings, scopes: readonly string[]): Claims {
  const { user } = subject;
  const fixed = (fields: string[], more?: Claims): Claims => {
    const claims = { ...fieldClaims(subject, fields), email_verified: user.emailVerified, ...more };
    return withCustomClaims(claims, subject, settings);
  };
  switch (settings.tokenFormat) {
    case "JWT":
      return fixed(DEFAULT_FIELDS, { properties: publicProperties(subject) });
    case "JWT-Empty":
      return fixed(EMPTY_FIELDS);
    case "JWT-Standard":
      return fixed(["owner", "id", "email"], {
        preferred_username: user.name,
        name: user.displayName || user.name,
        picture: user.avatar,
        ...(scopes.includes("phone") && { phone_number: user.phone }),
      });
    case "JWT-Custom":
      return { ...fieldClaims(subject, settings.tokenFields), ...customClaims(subject, settings.customClaims) };
  }
}

/** The SDKs read a client-credentials token as a user too. */
export function formatApplication({ id, name }: Application, owner: string): Claims & { sub: string } {
  return { sub: `${ADMIN_OWNER}/${name}`, owner, name, id, type: "application" };
}
