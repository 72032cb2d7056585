import { isDeepStrictEqual } from "node:util";

export type Fields = Record<string, unknown>;

const BOOKKEEPING = new Set(["id", "orgId", "version", "createdAt", "updatedAt"]);

// Secrets are recognized by their name, so that a new one is masked without anyone remembering to.
const SECRET = /^sealed|(hash|password|secret|token|private_?key)$/i;

function isSecret(key: string, value: unknown): boolean {
  return SECRET.test(key) && typeof value !== "boolean";
}

/** At any depth, since a user's properties can hold a provider's tokens. */
function mask(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(mask);
  if (value === null || typeof value !== "object" || value instanceof Date) return value;
  const entries = Object.entries(value as Fields);
  return Object.fromEntries(
    entries.map(([key, held]) => [key, isSecret(key, held) && held != null ? "***" : mask(held)]),
  );
}

function masked(fields: object, keep: (key: string, value: unknown) => boolean): Fields {
  return mask(Object.fromEntries(Object.entries(fields).filter(([key, value]) => keep(key, value)))) as Fields;
}

/** What other systems may see of an object: its secret fields are left out, and nested ones masked. */
export function withoutSecrets(fields: object): Fields {
  return masked(fields, (key, value) => !isSecret(key, value));
}

/** What an event stores of an object: no secrets and, for an update, only the fields that differ. */
export function snapshot(before?: object, after?: object): { before: Fields | null; after: Fields | null } {
  const keep = (key: string): boolean =>
    !BOOKKEEPING.has(key) && (!before || !after || !isDeepStrictEqual((before as Fields)[key], (after as Fields)[key]));
  return { before: before ? masked(before, keep) : null, after: after ? masked(after, keep) : null };
}
