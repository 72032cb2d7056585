import { requestText, type Step } from "./schemas";

const NAMED = 3;

export function quoted(value: unknown): string {
  return `“${requestText(value ?? "")}”`;
}

/** “a, b or c”, and a count for the rest of a long list. */
export function listed(items: readonly string[], type: "conjunction" | "disjunction" = "conjunction"): string {
  const rest = items.length - NAMED;
  const shown = rest > 1 ? [...items.slice(0, NAMED), `${rest} others`] : items;
  return new Intl.ListFormat("en-GB", { type }).format(shown);
}

export function stepName({ kind, name }: Step): string {
  return kind === "group" || kind === "role" ? `${kind} ${name}` : name;
}

export function pathText(via: readonly Step[]): string {
  return via.map(stepName).join(" → ");
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
