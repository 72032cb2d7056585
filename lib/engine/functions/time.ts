import { quote } from "../errors";
import { badRequest } from "../matcher/values";

/** Reads `2030-01-31 09:00:00` as UTC. `_` means no bound. */
export function parseTime(text: string): number | undefined {
  if (text === "_") return undefined;
  const iso = `${text.replace(" ", "T")}.000Z`;
  const time = new Date(iso);
  // The round trip catches February 30th, which Date would roll over.
  if (time.toJSON() !== iso) badRequest(`${quote(text)} is not a time. Write it like 2030-01-31 09:00:00, or _.`);
  return time.getTime();
}

export function timeMatch(start: string, end: string, now: number): boolean {
  return now > (parseTime(start) ?? -Infinity) && now < (parseTime(end) ?? Infinity);
}
