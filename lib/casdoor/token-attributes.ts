import type { CustomClaim } from "@/db/schema";
import { isReservedClaim } from "@/lib/applications/schemas";
import { readField, type TokenSubject } from "./token-fields";

const PLACEHOLDER = /\$user\.(owner|name|id|email|phone|roles|permissions|groups)/;

/** Lists in one template multiply, and no token could hold more. */
const MAX_RESULTS = 10_000;

function valuesOf(subject: TokenSubject, field: string): string[] | undefined {
  const value = readField(subject, field)?.[1];
  return value === undefined ? undefined : [value].flat().map(String);
}

/** One result for each item of a list. Only the template is read for placeholders, never what fills them. */
function expand(subject: TokenSubject, template: string): string[] | undefined {
  const parts = template.split(PLACEHOLDER).map((part, at) => (at % 2 ? (valuesOf(subject, part) ?? []) : [part]));
  const count = parts.reduce((product, choices) => product * choices.length, 1);
  if (count > MAX_RESULTS) return undefined;
  if (!count) return [];
  return parts.reduce((results, choices) => results.flatMap((start) => choices.map((choice) => start + choice)), [""]);
}

/** Casdoor's `tokenAttributes`. A reserved name is skipped here too, however it came to be stored. */
export function customClaims(subject: TokenSubject, claims: CustomClaim[]): Record<string, string | string[]> {
  return Object.fromEntries(
    claims.flatMap(({ name, source, value, type }) => {
      const values = source === "field" ? valuesOf(subject, value) : expand(subject, value);
      const result = type === "string" ? values?.[0] : values;
      return result === undefined || isReservedClaim(name) ? [] : [[name, result]];
    }),
  );
}
