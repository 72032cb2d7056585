import { connect, malformed, type Call, type Connection } from "../gatehouse-api.js";

export interface RuleSetOptions extends Connection {
  /** The rule set, as `org/name`. */
  enforcerId: string;
}

/**
 * For each type of rule to load, what its columns must hold, by position: a value, one of a list, or a prefix. `""`
 * takes anything. `{ p: ["", { prefix: "/items" }], g: [] }` is the `p` rules about items, and every `g` rule.
 */
export type RuleFilter = Record<string, readonly (string | readonly string[] | { prefix: string })[]>;

export interface Rule {
  id: number;
  ptype: string;
  values: string[];
}

/** Part of a rule set at one revision, in the set's order. Without `filters`, all of it. */
export interface Copy {
  filters: RuleFilter[] | undefined;
  revision: number;
  rules: Rule[];
}

/** One rule set in Gatehouse. */
export class RuleSource {
  readonly #load: Call;
  readonly #poll: Call;
  readonly #query: { id: string };

  constructor(options: RuleSetOptions) {
    if (!/^[^/]+\/[^/]+$/.test(options.enforcerId)) throw new TypeError("Write `enforcerId` as org/name.");
    this.#load = connect(options, 30_000);
    this.#poll = connect(options, 5000);
    this.#query = { id: options.enforcerId };
  }

  async revision(): Promise<number> {
    const revision = await this.#poll("get-rules-revision", this.#query);
    if (typeof revision !== "number") throw malformed("get-rules-revision");
    return revision;
  }

  async copy(filters: RuleFilter[] | undefined): Promise<Copy> {
    const data = await this.#load("load-rules", this.#query, JSON.stringify({ filters }));
    const { revision, rules } = (data ?? {}) as Record<string, unknown>;
    if (typeof revision !== "number" || !Array.isArray(rules) || !rules.every(isRule)) throw malformed("load-rules");
    return { filters, revision, rules };
  }

  /** Fetches only what `filter` adds, unless the set has changed: a copy never mixes two revisions. */
  async extend(held: Copy, filter: RuleFilter): Promise<Copy> {
    const text = JSON.stringify(filter);
    if (!held.filters || held.filters.some((known) => JSON.stringify(known) === text)) return held;
    const filters = [...held.filters, filter];
    const more = await this.copy([filter]);
    if (more.revision !== held.revision) return this.copy(filters);
    const byId = new Map([...held.rules, ...more.rules].map((rule) => [rule.id, rule]));
    return { filters, revision: held.revision, rules: [...byId.values()].sort((a, b) => a.id - b.id) };
  }
}

function isRule(value: unknown): value is Rule {
  const { id, ptype, values } = (value ?? {}) as Record<string, unknown>;
  const isText = (cell: unknown): boolean => typeof cell === "string";
  return typeof id === "number" && isText(ptype) && Array.isArray(values) && values.every(isText);
}
