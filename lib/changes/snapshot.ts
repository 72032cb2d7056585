import { isDeepStrictEqual } from "node:util";

export type Fields = Record<string, unknown>;

const BOOKKEEPING = new Set(["id", "orgId", "version", "createdAt", "updatedAt"]);

// Secrets are recognized by their column's name, so that a new one is masked without anyone remembering to.
const SECRET = /^sealed|(hash|password|secret|token)$/i;

function masked(fields: object, keep: (key: string) => boolean): Fields {
  const entries = Object.entries(fields as Fields).filter(([key]) => !BOOKKEEPING.has(key) && keep(key));
  const hide = (key: string, value: unknown): boolean =>
    SECRET.test(key) && value != null && typeof value !== "boolean";
  return Object.fromEntries(entries.map(([key, value]) => [key, hide(key, value) ? "***" : value]));
}

/** What an event stores of an object: no secrets and, for an update, only the fields that differ. */
export function snapshot(before?: object, after?: object): { before: Fields | null; after: Fields | null } {
  const differs = (key: string): boolean =>
    !before || !after || !isDeepStrictEqual((before as Fields)[key], (after as Fields)[key]);
  return { before: before ? masked(before, differs) : null, after: after ? masked(after, differs) : null };
}
