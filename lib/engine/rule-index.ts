import type { Rule } from "./effects";
import { builtIns } from "./functions/built-ins";
import { compile, compileCondition, compileText, type Row, type Runtime } from "./matcher/compile";
import type { Request } from "./matcher/values";
import { patternOf, type Source, type Term } from "./plan";

/** A list this long costs less than a Map, in memory and to search. */
const SHORT_LIST = 8;
const LONGEST_PREFIX = 128;
const NO_ROW: Row = [];

/** One rule, then a short list; past that a Map by the next term, or a Set once the terms are used up. */
type Node = Rule | Rule[] | Map<string, Node> | Set<Rule>;
/** The keys a request can match, or `undefined` for all of them. */
type Keys = readonly string[] | undefined;

/** One term of the plan: the key each rule is filed under, and the keys a request has to try. */
class Level {
  readonly #column: number;
  readonly #prefix: ((pattern: string) => string) | undefined;
  readonly #prefixLengths = new Set<number>();
  /** Adding a rule asks for its key more than once, and a prefix is slow to work out. */
  #last = { value: "", key: "" };
  readonly keysFor: (request: Request) => Keys;

  constructor(term: Term, runtime: Runtime) {
    const pattern = patternOf(term);
    this.#column = term.column;
    this.#prefix = pattern && builtIns[pattern].prefix;
    const sources = term.sources.map((source) => this.#compile(source, runtime));
    this.keysFor = sources.length === 1 && sources[0] ? sources[0] : (request) => union(sources, request);
  }

  keyOf({ values }: Rule): string {
    return this.#key(values[this.#column] ?? "");
  }

  notice(rule: Rule): void {
    if (this.#prefix) this.#prefixLengths.add(this.keyOf(rule).length);
  }

  #key(value: string): string {
    if (!this.#prefix) return value;
    if (value === this.#last.value) return this.#last.key;
    const prefix = this.#prefix(value).slice(0, LONGEST_PREFIX);
    // A slice keeps its source alive, so cut it from the value, which the rule holds anyway.
    this.#last = { value, key: value.startsWith(prefix) ? value.slice(0, prefix.length) : prefix };
    return this.#last.key;
  }

  #compile(source: Source, runtime: Runtime): (request: Request) => Keys {
    switch (source.kind) {
      case "equal": {
        const evaluate = compile(source.value, runtime);
        return (request) => {
          const value = evaluate(request, NO_ROW);
          return typeof value === "string" ? [this.#key(value)] : [];
        };
      }
      case "role": {
        const member = compileText(source.member, source.graph, runtime);
        const domain = compileText(source.domain, source.graph, runtime);
        const reach = runtime.reach(source.graph);
        return (request) => {
          const roles = reach(member(request, NO_ROW), domain(request, NO_ROW));
          return this.#prefix ? roles.map((role) => this.#key(role)) : roles;
        };
      }
      case "prefix": {
        const evaluate = compileText(source.text, source.name, runtime);
        return (request) => {
          const text = evaluate(request, NO_ROW);
          return [...this.#prefixLengths].filter((length) => length <= text.length).map((end) => text.slice(0, end));
        };
      }
      case "any": {
        const holds = compileCondition(source.when, runtime);
        return (request) => (holds(request, NO_ROW) ? undefined : []);
      }
    }
  }
}

function isRule(node: Node): node is Rule {
  return "sequence" in node;
}

function union(sources: ((request: Request) => Keys)[], request: Request): Keys {
  const all = new Set<string>();
  for (const source of sources) {
    const keys = source(request);
    if (!keys) return undefined;
    for (const key of keys) all.add(key);
  }
  return [...all];
}

/** Finds exactly the rules that satisfy a plan's terms. It is a tree with a level per term, edited in place. */
export class RuleIndex {
  readonly #levels: Level[];
  #root: Node = [];

  constructor(terms: readonly Term[], runtime: Runtime) {
    this.#levels = terms.map((term) => new Level(term, runtime));
  }

  add(rule: Rule): void {
    for (const level of this.#levels) level.notice(rule);
    this.#root = this.#with(rule, this.#root, 0);
  }

  remove(rule: Rule): void {
    this.#root = this.#without(rule, this.#root, 0) ?? [];
  }

  /** In no particular order; `undefined` when the request rules nothing out. */
  find(request: Request): Rule[] | undefined {
    const keys = this.#levels.map((level) => level.keysFor(request));
    if (!keys.some(Boolean)) return undefined;
    const found: Rule[] = [];
    this.#collect(this.#root, 0, keys, found);
    return found;
  }

  #collect(node: Node, depth: number, keys: Keys[], found: Rule[]): void {
    if (isRule(node)) {
      if (this.#fits(node, depth, keys)) found.push(node);
      return;
    }
    if (!(node instanceof Map)) {
      for (const rule of node) if (this.#fits(rule, depth, keys)) found.push(rule);
      return;
    }
    for (const key of keys[depth] ?? [...node.keys()]) {
      const child = node.get(key);
      if (child) this.#collect(child, depth + 1, keys, found);
    }
  }

  #fits(rule: Rule, depth: number, keys: Keys[]): boolean {
    for (let level; (level = this.#levels[depth]); depth++) {
      if (keys[depth]?.includes(level.keyOf(rule)) === false) return false;
    }
    return true;
  }

  #with(rule: Rule, node: Node | undefined, depth: number): Node {
    if (!node) return rule;
    if (isRule(node)) return [node, rule];
    if (node instanceof Set) return node.add(rule);
    // concat allocates the exact size, where push would leave room for sixteen more.
    if (Array.isArray(node) && node.length < SHORT_LIST) return node.concat(rule);
    const level = this.#levels[depth];
    const rules = Array.isArray(node) ? [...node, rule] : [rule];
    if (!level) return new Set(rules);

    const branch = Array.isArray(node) ? new Map<string, Node>() : node;
    for (const each of rules) {
      const key = level.keyOf(each);
      branch.set(key, this.#with(each, branch.get(key), depth + 1));
    }
    return branch;
  }

  /** Gives `undefined` once the node is empty, so that removed rules leave nothing behind. */
  #without(rule: Rule, node: Node, depth: number): Node | undefined {
    if (isRule(node)) return undefined;
    if (Array.isArray(node)) return node.length > 1 ? node.toSpliced(node.indexOf(rule), 1) : undefined;
    if (node instanceof Set) node.delete(rule);
    else {
      const key = this.#levels[depth]?.keyOf(rule) ?? "";
      const child = this.#without(rule, node.get(key) ?? [], depth + 1);
      if (child) node.set(key, child);
      else node.delete(key);
    }
    return node.size > 0 ? node : undefined;
  }
}
