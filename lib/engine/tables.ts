import { inOrder, type Rule } from "./effects";
import type { Row } from "./matcher/compile";
import type { RoleGraph } from "./role-graph";
import type { RuleIndex } from "./rule-index";

/** The rows of one type, as a set. */
export interface Table {
  readonly size: number;
  add(values: Row): boolean;
  remove(values: Row): boolean;
  has(values: Row): boolean;
  rows(): Iterable<Row>;
}

/** Policy rows, kept in step with their index. */
export class RuleTable implements Table {
  readonly #rules = new Map<string, Rule>();
  readonly #index: RuleIndex | undefined;
  readonly #effectColumn: number;
  readonly #priorityColumn: number;
  #byPriority: Rule[] | undefined;
  #sequence = 0;

  constructor(columns: readonly string[], index?: RuleIndex) {
    this.#index = index;
    this.#effectColumn = columns.indexOf("eft");
    this.#priorityColumn = columns.indexOf("priority");
  }

  get size(): number {
    return this.#rules.size;
  }

  add(values: Row): boolean {
    const key = JSON.stringify(values);
    if (this.#rules.has(key)) return false;
    const effect = this.#effectColumn < 0 ? "allow" : values[this.#effectColumn];
    const rule = {
      values: values.slice(),
      allows: effect === "allow" || effect === "deny" ? effect === "allow" : undefined,
      priority: this.#priorityColumn < 0 ? 0 : Number(values[this.#priorityColumn]),
      sequence: this.#sequence++,
    };
    this.#rules.set(key, rule);
    this.#index?.add(rule);
    this.#byPriority = undefined;
    return true;
  }

  remove(values: Row): boolean {
    const key = JSON.stringify(values);
    const rule = this.#rules.get(key);
    if (!rule) return false;
    this.#index?.remove(rule);
    this.#byPriority = undefined;
    return this.#rules.delete(key);
  }

  has(values: Row): boolean {
    return this.#rules.has(JSON.stringify(values));
  }

  *rows(): Generator<Row> {
    for (const { values } of this.#rules.values()) yield values;
  }

  /** Every rule, in the order a scan takes them. Sorting waits for a scan, so that a change stays cheap. */
  ordered(): Iterable<Rule> {
    if (this.#priorityColumn < 0) return this.#rules.values();
    return (this.#byPriority ??= [...this.#rules.values()].sort(inOrder));
  }
}

/** A role graph seen as rows of `width` values. */
export function linkTable(graph: RoleGraph, width: number): Table {
  const apply = (action: "add" | "remove" | "has") => (values: Row) =>
    values.length === width && graph[action](values[0] ?? "", values[1] ?? "", values[2]);
  return {
    get size() {
      return graph.size;
    },
    add: apply("add"),
    remove: apply("remove"),
    has: apply("has"),
    *rows() {
      for (const link of graph.links()) yield link.slice(0, width);
    },
  };
}
