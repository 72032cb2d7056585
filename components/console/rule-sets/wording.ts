import type { RuleLine } from "@/lib/rules/schemas";

/** Quotes a value whose ends would otherwise not show. */
export function visible(value: string): string {
  return value === "" || value !== value.trim() ? `"${value}"` : value;
}

export function ruleText({ ptype, values }: RuleLine): string {
  const cell = (value: string) => (/[",]/.test(value) ? `"${value.replaceAll('"', '""')}"` : visible(value));
  return [ptype, ...values.map(cell)].join(", ");
}

export function kindLabel(ptype: string): string {
  return `${ptype.startsWith("g") ? "Role links" : "Policies"} (${ptype})`;
}
