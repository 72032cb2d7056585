import { Refusal } from "./refusal.js";

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch (error) {
    throw new Refusal("path.ambiguous", error);
  }
}

/**
 * A request target's path as rules write it: decoded, with no query and no final slash. Routers disagree about
 * `/admin/../public`, so resolving it could check one resource and serve another. It is refused instead.
 */
export function resourceOf(target: string): string {
  const [path = ""] = target.split(/[?#]/, 1);
  const segments = path.replace(/\/$/, "").split("/").slice(1).map(decode);
  const ambiguous = segments.some((segment) => /^\.{0,2}$|[/\\\p{Cc}]/u.test(segment));
  if (ambiguous || !path.startsWith("/")) throw new Refusal("path.ambiguous");
  return `/${segments.join("/")}`;
}
