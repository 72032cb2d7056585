import { ruleChecker, type RuleCheck } from "./check-rule";
import { applyEffect, inOrder, type Decision, type Rule } from "./effects";
import { blame, isEngineError } from "./errors";
import { Examination } from "./examination";
import { compileCondition, type Condition, type Row, type Runtime } from "./matcher/compile";
import { nodesOf, readsRule } from "./matcher/tree";
import { badRequest, Request } from "./matcher/values";
import type { Model } from "./model";
import { Pace } from "./pace";
import { RoleGraph, type WalkOptions } from "./role-graph";
import { RuleIndex } from "./rule-index";
import { createRuntime } from "./runtime";
import { linkTable, RuleTable, type Table } from "./tables";

export interface EnforcerOptions {
  /** Extra values at the end of every `p` row. They tell rules apart, but the matcher cannot see them. */
  tagColumns?: number;
  /** Deny while there are no `p` rows. Casbin would try the matcher once on a blank row, which can allow. */
  emptyPolicyDenies?: boolean;
  /** The graph to use for `g`, so that several enforcers can share one. Each sees a change to it at once. */
  roleGraph?: RoleGraph;
  /** Treat `*` in a role link's domain as a wildcard, whatever the matcher says. */
  domainPatterns?: boolean;
  /** Try every rule instead of using the index, to compare the two. */
  scan?: boolean;
  /** The clock for `timeMatch`, in milliseconds. */
  now?: () => number;
}

export interface PolicyRow {
  readonly ptype: string;
  readonly values: readonly string[];
  /** Where the row came from, for errors. */
  readonly line?: number;
}

/** A model and its rules, in memory. Decisions are synchronous, and throw an `EngineError` on a bad request. */
export class Enforcer {
  readonly #options: EnforcerOptions;
  readonly #graphs = new Map<string, RoleGraph>();
  readonly #tables = new Map<string, Table>();
  readonly #walk: WalkOptions;
  readonly #policy: RuleTable;
  readonly #index: RuleIndex | undefined;
  readonly #check: RuleCheck;
  readonly #matcher: Condition;
  readonly #remainder: Condition;
  readonly #readsRule: boolean;
  readonly #runtime: Runtime;

  constructor(
    readonly model: Model,
    options: EnforcerOptions = {},
  ) {
    this.#options = options;
    this.#walk = { domainPatterns: options.domainPatterns ?? model.domainPatterns };
    if (options.roleGraph) this.#graphs.set("g", options.roleGraph);
    const runtime = createRuntime(model, {
      now: options.now ?? Date.now,
      reach: (name) => {
        const graph = this.roleGraph(name);
        return (member, domain) => graph.reach(member, domain, this.#walk);
      },
    });
    this.#runtime = runtime;
    this.#check = ruleChecker(model, options.tagColumns, runtime.regexes);
    this.#matcher = compileCondition(model.matcher, runtime);
    this.#remainder = compileCondition(model.plan.remainder, runtime);
    this.#readsRule = readsRule(model.matcher);
    this.#index = options.scan || model.plan.terms.length === 0 ? undefined : new RuleIndex(model.plan.terms, runtime);
    this.#policy = new RuleTable(model.policy, this.#index);

    for (const [ptype, columns] of model.columns) {
      if (ptype.startsWith("g")) this.#tables.set(ptype, linkTable(this.roleGraph(ptype), columns.length));
      else this.#tables.set(ptype, ptype === "p" ? this.#policy : new RuleTable(columns));
    }
  }

  /** Rows of every type, role links included. */
  get size(): number {
    return [...this.#tables.values()].reduce((total, table) => total + table.size, 0);
  }

  /** False if the row was already there. Throws an `EngineError` if the model cannot take it. */
  add(ptype: string, values: readonly string[]): boolean {
    this.#check(ptype, values);
    return this.#tables.get(ptype)?.add(values) ?? false;
  }

  /** False if there was no such row. */
  remove(ptype: string, values: readonly string[]): boolean {
    return this.#tables.get(ptype)?.remove(values) ?? false;
  }

  has(ptype: string, values: readonly string[]): boolean {
    return this.#tables.get(ptype)?.has(values) ?? false;
  }

  /** Policy rows in the order they were added, then role links. */
  *rules(): Generator<PolicyRow> {
    for (const [ptype, table] of this.#tables) for (const values of table.rows()) yield { ptype, values };
  }

  /**
   * Adds rows without holding up the process, and gives the number that were new. Rows count as soon as they are
   * added, and stay if a later one is refused: load a new enforcer, then swap it in.
   */
  async load(rows: Iterable<PolicyRow> | AsyncIterable<PolicyRow>): Promise<number> {
    const pace = new Pace();
    let added = 0;
    const add = ({ ptype, values, line }: PolicyRow) => {
      try {
        if (this.add(ptype, values)) added++;
      } catch (error) {
        throw blame(error, "rule.invalid", { line });
      }
      return pace.due;
    };
    if (Symbol.iterator in rows) {
      for (const row of rows) if (add(row)) await pace.rest();
    } else {
      for await (const row of rows) if (add(row)) await pace.rest();
    }
    return added;
  }

  /** The graph behind `g`, `g2`… */
  roleGraph(name = "g"): RoleGraph {
    const graph = this.#graphs.get(name) ?? new RoleGraph();
    this.#graphs.set(name, graph);
    return graph;
  }

  /** A subject's roles as this enforcer's `g` sees them, nearest first. */
  rolesOf(subject: string, domain = ""): string[] {
    return this.roleGraph().rolesOf(subject, domain, this.#walk);
  }

  membersOf(role: string, domain = ""): string[] {
    return this.roleGraph().membersOf(role, domain, this.#walk);
  }

  /** How a subject comes to hold a role: `[subject, …, role]`. */
  rolePath(subject: string, role: string, domain = ""): string[] | undefined {
    return this.roleGraph().path(subject, role, domain, this.#walk);
  }

  enforce(args: readonly unknown[]): boolean {
    return this.decide(args).allow;
  }

  decide(args: readonly unknown[]): Decision {
    const request = this.#request(args);
    if (this.#policy.size === 0 || !this.#readsRule) return { allow: this.#withoutRules(request), rule: undefined };
    const { effect } = this.model;
    if (effect === "subject-priority") return applyEffect(effect, this.#matching(request), () => true);
    const found = this.#lookUp(request);
    const matches = found ? this.#remainder : this.#matcher;
    return applyEffect(effect, found ?? this.#policy.ordered(), (row) => matches(request, row));
  }

  /** Decides many requests without holding up the process. Rules may change between two of them. */
  async decideAll(requests: Iterable<readonly unknown[]>): Promise<Decision[]> {
    const pace = new Pace();
    const decisions: Decision[] = [];
    for (const args of requests) {
      decisions.push(this.decide(args));
      if (pace.due) await pace.rest();
    }
    return decisions;
  }

  /** Every `p` row the matcher accepts, whatever its effect, in the order a decision weighs them. */
  matches(args: readonly unknown[]): Row[] {
    return this.#matching(this.#request(args)).map(({ values }) => values);
  }

  examine(args: readonly unknown[]): Examination {
    return new Examination(this.model, this.#runtime, this.#request(args));
  }

  #request(args: readonly unknown[]): Request {
    const { request } = this.model;
    if (args.length === request.length) return new Request(args);
    return badRequest(`A request has ${request.length} values (${request.join(", ")}), but this has ${args.length}.`);
  }

  /** The rules that can match, in order, or nothing when all have to be tried. */
  #lookUp(request: Request): Rule[] | undefined {
    try {
      const found = this.#index?.find(request);
      return found && found.length > 1 ? [...new Set(found)].sort(inOrder) : found;
    } catch (error) {
      // The matcher may never reach the term that failed, so it is left to say whether the request is bad.
      if (isEngineError(error)) return undefined;
      throw error;
    }
  }

  #matching(request: Request): Rule[] {
    const found = this.#lookUp(request);
    const matches = found ? this.#remainder : this.#matcher;
    const rules = [...(found ?? this.#policy.ordered())].filter(({ values }) => matches(request, values));
    return this.model.effect === "subject-priority" ? this.#deepestFirst(rules) : rules;
  }

  /** Depth is read at each decision, so a change to role links never has to reorder the rules. */
  #deepestFirst(rules: Rule[]): Rule[] {
    const { policy, columns } = this.model;
    const subject = Math.max(0, policy.indexOf("sub"));
    const domain = columns.get("g")?.includes("domain") ? policy.indexOf("dom") : -1;
    return rules
      .map((rule) => ({
        rule,
        depth: this.roleGraph().depth(rule.values[subject] ?? "", rule.values[domain], this.#walk),
      }))
      .sort((a, b) => b.depth - a.depth)
      .map(({ rule }) => rule);
  }

  /** With no rule to read, Casbin asks the matcher once, about a blank row that allows. */
  #withoutRules(request: Request): boolean {
    if (this.#policy.size === 0 && this.#options.emptyPolicyDenies) return false;
    if (this.#readsRule && nodesOf(this.model.matcher).some(({ kind }) => kind === "eval")) return false;
    const blank = this.model.policy.map(() => "");
    return this.#matcher(request, blank) || this.model.effect === "deny-override";
  }
}
