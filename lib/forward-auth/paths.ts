import { Refusal } from "@/lib/refusal";

/** Backslashes, control characters, and what a second decoding would turn into a dot or a separator. */
const AMBIGUOUS = /[\\\p{Cc}\u2028\u2029]|%(2e|2f|5c)/iu;

const STEP_UP = /\/\.\.([/;]|$)/;

/** Servers disagree on whether these divide segments, and so on which segment a `..` takes away. */
const UNCLEAR_DIVIDER = /\/\/|;|%2f|%3b/i;

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new Refusal("forward.bad_path");
  }
}

/** Merges slashes, then resolves `.` and `..`, as nginx does. A trailing slash stays. */
function resolve(path: string): string {
  const kept: string[] = [];
  for (const segment of path.split("/")) {
    if (segment === "..") kept.pop();
    else if (segment !== "" && segment !== ".") kept.push(segment);
  }
  if (/\/\.{0,2}$/.test(path)) kept.push("");
  return `/${kept.join("/")}`;
}

/**
 * The normalized path of a request target, then each other way that a server may read it. The proxy passes the target
 * on as it came, so all of them must be allowed. An ordinary path has one reading.
 */
export function readingsOf(target: string): string[] {
  const [path = ""] = target.split("?", 1);
  if (!/^\/[^\s#]*$/.test(path)) throw new Refusal("forward.bad_path");
  const segments = path.split(/\/+/).map(decode);
  const decoded = segments.join("/");
  if (AMBIGUOUS.test(decoded)) throw new Refusal("forward.bad_path");
  if (STEP_UP.test(decoded) && UNCLEAR_DIVIDER.test(path)) throw new Refusal("forward.bad_path");

  // Routers such as Express's take `..` and `%2F` for part of a name.
  const literal = segments.map((segment) => segment.replaceAll("/", "%2F")).join("/");
  // Servlet containers drop `;parameters`.
  const withoutParameters = resolve(decoded.replace(/;[^/]*/g, ""));
  return [...new Set([resolve(decoded), literal, withoutParameters])];
}
