import { isEngineError } from "./errors";
import { compile, compileCondition, type Row, type Runtime } from "./matcher/compile";
import { printExpr } from "./matcher/print";
import { nodesOf, readsRule, type Expr } from "./matcher/tree";
import type { Request } from "./matcher/values";
import type { Model } from "./model";

/** A part of the matcher that is true or false by itself. */
export interface MatcherTerm {
  readonly expr: Expr;
  /** As it would be written in the model. */
  readonly text: string;
  /** The policy columns that it compares, and the request fields that it reads. */
  readonly columns: readonly number[];
  readonly fields: readonly number[];
}

/** A question that the matcher puts to a role graph. */
export interface RoleQuestion {
  graph: string;
  member: string;
  role: string;
  domain: string;
}

/** The matcher taken apart for one request, to say why a row does or does not match. It decides nothing. */
export class Examination {
  /** The terms that keep a row from matching. Of alternatives joined by `||`, the nearest counts. */
  readonly failing: (row: Row) => MatcherTerm[];
  readonly #model: Model;
  readonly #runtime: Runtime;
  readonly #request: Request;

  constructor(model: Model, runtime: Runtime, request: Request) {
    this.#model = model;
    this.#runtime = runtime;
    this.#request = request;
    this.failing = this.#split(model.matcher);
  }

  /** The alternative that accepts the request whatever the rule, as in `… || r.sub == "root"`. */
  shortcut(): string | undefined {
    const { matcher } = this.#model;
    const branches = matcher.kind === "or" ? matcher.args : [matcher];
    const taken = branches.find((branch) => !readsRule(branch) && this.#split(branch)([]).length === 0);
    return taken && printExpr(taken, this.#model);
  }

  /** What `g(…)` is asked about this row, in the whole matcher or in a part of it. */
  roleQuestions(row: Row, within = this.#model.matcher): RoleQuestion[] {
    return nodesOf(within).flatMap((node) => {
      if (node.kind !== "role") return [];
      const [member, role, domain] = node.args.map((arg) =>
        unlessBad(() => compile(arg, this.#runtime)(this.#request, row)),
      );
      const asked = typeof member === "string" && typeof role === "string" && typeof domain === "string";
      return asked ? { graph: node.graph, member, role, domain } : [];
    });
  }

  #split(expr: Expr): (row: Row) => MatcherTerm[] {
    if (expr.kind === "and") {
      const parts = expr.args.map((part) => this.#split(part));
      return (row) => parts.flatMap((part) => part(row));
    }
    const condition = compileCondition(expr, this.#runtime);
    const holds = (row: Row): boolean => unlessBad(() => condition(this.#request, row)) === true;
    const branches = expr.kind === "or" ? expr.args.filter(readsRule) : [];
    if (branches.some(({ kind }) => kind === "and")) {
      const parts = branches.map((branch) => this.#split(branch));
      return (row) =>
        holds(row) ? [] : parts.map((part) => part(row)).reduce((a, b) => (b.length < a.length ? b : a));
    }
    const nodes = nodesOf(expr);
    const term = {
      expr,
      text: printExpr(expr, this.#model),
      columns: [...new Set(nodes.flatMap((node) => (node.kind === "policy" ? node.column : [])))],
      fields: [...new Set(nodes.flatMap((node) => (node.kind === "request" ? node.field : [])))],
    };
    return (row) => (holds(row) ? [] : [term]);
  }
}

/** A decision stops at the first false term, so the later ones may not fit the request at all. */
function unlessBad<T>(evaluate: () => T): T | undefined {
  try {
    return evaluate();
  } catch (error) {
    if (isEngineError(error)) return undefined;
    throw error;
  }
}
