import { limits } from "../limits";
import { badRequest } from "../matcher/values";
import { globToRegex } from "./glob";
import { ipMatch, parseAddress, parseRange } from "./ip";
import { splitRegex, type Regexes } from "./regex";
import { parseTime, timeMatch } from "./time";

export interface Tools {
  readonly regexes: Regexes;
  now(): number;
}

interface BuiltIn {
  arity: number;
  call: (tools: Tools, ...args: string[]) => boolean | string;
  /** Throws if the value can never be used as the argument at this position. */
  check?: (regexes: Regexes, value: string, position: number) => void;
  /** Text that everything matching the pattern starts with. The index depends on this never being too long. */
  prefix?: (pattern: string) => string;
}

const COLON_NAME = /:[^/]+/g;
const BRACED_NAME = /\{[^/]+\}/g;
const SHORTEST_BRACED_NAME = /\{[^/]+?\}/g;

/** Go's translation, which leaves every other regex character live. */
function route(names: RegExp, replacement: string) {
  return (pattern: string) => `^${pattern.replaceAll("/*", "/.*").replace(names, replacement)}$`;
}

function short(pattern: string): string {
  return pattern.length > limits.patternLength
    ? badRequest(`Keep a pattern to ${limits.patternLength} characters.`)
    : pattern;
}

/** A function whose second argument is a pattern that can be written as a regex. */
function matching(toRegex: (pattern: string) => string, prepare = (text: string) => text): BuiltIn {
  return {
    arity: 2,
    call: ({ regexes }, text, pattern) => regexes.test(toRegex(short(pattern)), prepare(text)),
    check(regexes, value, position) {
      if (position === 1) regexes.check(toRegex(short(value)));
    },
    prefix: (pattern) => splitRegex(toRegex(pattern)).prefix,
  };
}

function getting(names: RegExp, group: string, nameOf: (written: string) => string): BuiltIn {
  const toRegex = route(names, group);
  return {
    arity: 3,
    check: matching(toRegex).check,
    call({ regexes }, text, pattern, name) {
      const position = short(pattern).match(names)?.map(nameOf).indexOf(name) ?? -1;
      return regexes.groups(toRegex(pattern), text)?.[position] ?? "";
    },
  };
}

const capturingRoute = route(BRACED_NAME, "([^/]+)");

/** A name used twice must stand for the same text. */
function keyMatch4({ regexes }: Tools, text: string, pattern: string): boolean {
  const values = regexes.groups(capturingRoute(short(pattern)), text);
  if (!values) return false;
  const names: string[] = pattern.match(BRACED_NAME) ?? [];
  if (names.length !== values.length) badRequest("A keyMatch4 pattern cannot have groups. Write (?:…) for (…).");
  return names.every((name, position) => values[position] === values[names.indexOf(name)]);
}

function before(mark: string, text: string): string {
  const end = text.indexOf(mark);
  return end < 0 ? text : text.slice(0, end);
}

/** Everything after the first `*` is ignored. */
export function keyMatch(text: string, pattern: string): boolean {
  return pattern.includes("*") ? text.startsWith(before("*", pattern)) : text === pattern;
}

function keyGet(text: string, pattern: string): string {
  return pattern.includes("*") && keyMatch(text, pattern) ? text.slice(pattern.indexOf("*")) : "";
}

const functions = {
  keyMatch: {
    arity: 2,
    call: (_, text, pattern) => keyMatch(text, pattern),
    prefix: (pattern) => before("*", pattern),
  },
  keyMatch2: matching(route(COLON_NAME, "[^/]+")),
  keyMatch3: matching(route(BRACED_NAME, "[^/]+")),
  keyMatch4: { ...matching(capturingRoute), call: keyMatch4 },
  keyMatch5: matching(route(BRACED_NAME, "[^/]+"), (text) => before("?", text)),
  keyGet: { arity: 2, call: (_, text, pattern) => keyGet(text, pattern) },
  keyGet2: getting(COLON_NAME, "([^/]+)", (written) => written.slice(1)),
  keyGet3: getting(SHORTEST_BRACED_NAME, "([^/]+?)", (written) => written.slice(1, -1)),
  regexMatch: matching((pattern) => pattern),
  globMatch: { ...matching(globToRegex), prefix: (glob) => glob.replace(/\/?[*?[{\\].*/s, "") },
  ipMatch: {
    arity: 2,
    call: (_, address, range) => ipMatch(address, range),
    check: (_, value, position) => void (position === 0 ? parseAddress(value) : parseRange(value)),
  },
  timeMatch: {
    arity: 2,
    call: (tools, start, end) => timeMatch(start, end, tools.now()),
    check: (_, value) => void parseTime(value),
  },
} satisfies Record<string, BuiltIn>;

export type FunctionName = keyof typeof functions;
export const builtIns: Readonly<Record<FunctionName, BuiltIn>> = functions;

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(builtIns, name);
}
