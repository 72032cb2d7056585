import { LRUCache } from "lru-cache";
import { RE2JS, RE2JSException } from "re2js";
import { quote } from "../errors";
import { limits } from "../limits";
import { badRequest } from "../matcher/values";

const PLAIN = /^[^\\.+*?()|[\]{}^$]*$/;
/** After `^`, the characters that stand for themselves and are not repeated or made optional. */
const LITERAL_START = /^\^(?:(?:[^\\.+*?()|[\]{}^$\ud800-\udfff]|\\[!-/:-@[-`{-~])(?![*+?{]))+/;
/** Anchors, word edges, quoting and flags: these can depend on, or change, what came before them. */
const LOOKS_BACK = /\\[AbBQ]|(?<!\[)\^|\(\?(?!:)/;
const SIMPLE_GROUP = /\([^()[\]\\]*\)/g;

/** Splits a regex into text that every match starts with, and a regex for what follows it. */
export function splitRegex(source: string): { prefix: string; rest: string } {
  const start = LITERAL_START.exec(source)?.[0];
  if (!start) return { prefix: "", rest: source };
  const rest = source.slice(start.length);
  const hasAlternative = rest.includes("|") && rest.replace(SIMPLE_GROUP, "").includes("|");
  if (hasAlternative || LOOKS_BACK.test(rest)) return { prefix: "", rest: source };
  const prefix = start.slice(1);
  return { prefix: prefix.includes("\\") ? prefix.replace(/\\(.)/g, "$1") : prefix, rest: `^${rest}` };
}

/**
 * Linear-time matching in Go's dialect. Only what follows a pattern's literal start is compiled, so a million routes
 * like `/shop42/orders/:id` share a handful of programs.
 */
export class Regexes {
  #programs: LRUCache<string, RE2JS> | undefined;

  check(source: string): void {
    if (!PLAIN.test(source)) this.#program(splitRegex(source).rest, source);
  }

  test(source: string, text: string): boolean {
    if (PLAIN.test(source)) return text.includes(source);
    const { prefix, rest } = splitRegex(source);
    return text.startsWith(prefix) && this.#program(rest, source).test(bounded(text).slice(prefix.length));
  }

  /** What each group captured, or nothing when the text does not match. */
  groups(source: string, text: string): string[] | undefined {
    const { prefix, rest } = splitRegex(source);
    if (!text.startsWith(prefix)) return undefined;
    const match = this.#program(rest, source).matcher(bounded(text).slice(prefix.length));
    return match.find() ? Array.from({ length: match.groupCount() }, (_, i) => match.group(i + 1) ?? "") : undefined;
  }

  #program(rest: string, source: string): RE2JS {
    this.#programs ??= new LRUCache({ maxSize: 50_000, sizeCalculation: (program) => 20 + program.programSize() });
    let program = this.#programs.get(rest);
    if (!program) this.#programs.set(rest, (program = compileRegex(rest, source)));
    return program;
  }
}

function bounded(text: string): string {
  if (text.length <= limits.matchedTextLength) return text;
  return badRequest(`A pattern is matched against at most ${limits.matchedTextLength} characters. Send less.`);
}

function compileRegex(rest: string, source: string): RE2JS {
  try {
    const program = RE2JS.compile(rest);
    if (program.programSize() <= limits.patternSteps) return program;
    return badRequest(`The pattern ${quote(source)} is too complex. Use smaller repeat counts.`);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    const cause = error.message.replace("error parsing regexp: ", "").slice(0, 100);
    return badRequest(`${quote(source)} is not a valid pattern (${cause}). Use RE2 syntax, which has no lookahead.`);
  }
}
