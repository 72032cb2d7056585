import { z } from "zod";
import type { RuleLine } from "@/lib/rules/schemas";
import type { RuleFilter } from "@/lib/rules/stored-rules";
import { goObject } from "./shapes";

const cell = z.string().optional();

/** Casdoor has six columns. Models here may have more, which go on as `V6`, `V7`… */
const COLUMNS = Array.from({ length: 32 }, (_, column) => `V${column}` as const);
const CASDOOR_COLUMNS = 6;

/** Casdoor reads any type but `p` as `g`. Here a type means itself, and the model must have it. */
export const casdoorRule = goObject<Record<string, typeof cell>>({
  Ptype: cell,
  ...Object.fromEntries(COLUMNS.map((column) => [column, cell])),
}).transform((body): RuleLine => ({ ptype: body.Ptype ?? "", values: COLUMNS.map((column) => body[column] ?? "") }));

/** The shape cannot tell an empty value from an absent one, so the model says how many there are. */
export function fitted(
  { ptype, values }: RuleLine,
  columns: ReadonlyMap<string, readonly string[]>,
): RuleLine & { values: string[] } {
  const width = Math.max(columns.get(ptype)?.length ?? 0, values.findLastIndex(Boolean) + 1);
  return { ptype, values: values.slice(0, width) };
}

export const casdoorFilters = z
  .array(
    goObject({
      ptype: z.string().optional(),
      fieldIndex: z.number().int().min(0).max(1000).optional(),
      fieldValues: z.array(z.string()).optional(),
    }).transform(({ ptype, fieldIndex, fieldValues }): RuleFilter => ({
      ptype: ptype || "p",
      column: fieldIndex,
      oneOf: fieldIndex === undefined ? [] : fieldValues,
    })),
  )
  .max(100);

export function toCasdoorRule({ id, ptype, values }: RuleLine & { id: number }): object {
  const cells = Array.from(
    { length: Math.max(CASDOOR_COLUMNS, values.length) },
    (_, i) => [`V${i}`, values[i] ?? ""] as const,
  );
  return { Id: id, Ptype: ptype, ...Object.fromEntries(cells) };
}
