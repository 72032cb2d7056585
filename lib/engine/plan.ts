import { builtIns, type FunctionName } from "./functions/built-ins";
import { readsRule, type Expr } from "./matcher/tree";

/** One way a column can satisfy the matcher. Its expressions read the request alone. */
export type Source =
  | { kind: "equal"; value: Expr }
  | { kind: "role"; graph: string; member: Expr; domain: Expr }
  | { kind: "prefix"; name: FunctionName; text: Expr }
  /** Any value does while this holds, as in `… || r.sub == "root"`. */
  | { kind: "any"; when: Expr };

/** No rule matches unless its `column` satisfies one of `sources`. */
export interface Term {
  readonly column: number;
  readonly sources: readonly Source[];
  /** The part of the matcher that says this and no more, and so need not be asked again. */
  readonly settles?: Expr | undefined;
}

export interface Plan {
  /** At most one per column. */
  readonly terms: readonly Term[];
  /** What is left to ask of a rule that satisfies every term. */
  readonly remainder: Expr;
}

export interface Indexing {
  /** False when every decision has to try every rule. */
  readonly indexed: boolean;
  /** The policy columns that rules are looked up by. */
  readonly columns: string[];
  /** A sentence or two for the person who wrote the model. */
  readonly reason: string;
}

export function planIndex(matcher: Expr): Plan {
  const parts = matcher.kind === "and" ? matcher.args : [matcher];
  // Exact keys narrow the search more cheaply than prefixes, so they go first.
  const found = parts.flatMap(termsOf).sort((a, b) => Number(!!patternOf(a)) - Number(!!patternOf(b)));
  const terms = found.filter((term) => term === found.find(({ column }) => column === term.column));
  const open = parts.filter((part) => !terms.some(({ settles }) => settles === part));
  return { terms, remainder: { kind: "and", args: open } };
}

/** The function whose patterns fill the term's column, if any. */
export function patternOf({ sources }: Term): FunctionName | undefined {
  return sources.find((source) => source.kind === "prefix")?.name;
}

/** What must hold for `expr` to be true. Nothing follows from `!`, `?:` or `eval`. */
function termsOf(expr: Expr): Term[] {
  if (expr.kind === "and") return expr.args.flatMap(termsOf).map((term) => ({ ...term, settles: undefined }));
  if (expr.kind === "or") return termsOfEither(expr, expr.args);
  if (!("args" in expr)) return [];

  const [first, second, third] = expr.args;
  if (!first || !second) return [];
  const term = (column: Expr, source: Source, inputs: Expr[]): Term[] =>
    column.kind === "policy" && !inputs.some(readsRule)
      ? [{ column: column.column, sources: [source], settles: source.kind === "prefix" ? undefined : expr }]
      : [];

  if (expr.kind === "binary" && expr.operator === "==") {
    return [
      ...term(second, { kind: "equal", value: first }, [first]),
      ...term(first, { kind: "equal", value: second }, [second]),
    ];
  }
  if (expr.kind === "role" && third) {
    return term(second, { kind: "role", graph: expr.graph, member: first, domain: third }, [first, third]);
  }
  if (expr.kind === "call" && builtIns[expr.name].prefix) {
    return term(second, { kind: "prefix", name: expr.name, text: first }, [first]);
  }
  return [];
}

/** A column is a term of `a || b` only if every branch that reads the rule constrains it. */
function termsOfEither(either: Expr, branches: readonly Expr[]): Term[] {
  const shortcuts = branches.filter((branch) => !readsRule(branch)).map((when): Source => ({ kind: "any", when }));
  const termsByBranch = branches.filter(readsRule).map(termsOf);

  return [...new Set(termsByBranch[0]?.map(({ column }) => column))].flatMap((column) => {
    const terms = termsByBranch.flatMap((own) => own.find((term) => term.column === column) ?? []);
    const patterns = new Set(terms.flatMap((term) => patternOf(term) ?? []));
    if (terms.length < termsByBranch.length || patterns.size > 1) return [];
    const sources = [...shortcuts, ...terms.flatMap((term) => term.sources)];
    return { column, sources, settles: terms.every((term) => term.settles) ? either : undefined };
  });
}

export function describePlan({ terms }: Plan, matcher: Expr, policy: readonly string[]): Indexing {
  const columns = terms.map(({ column }) => policy[column] ?? "");
  if (!readsRule(matcher)) {
    return { indexed: true, columns, reason: "The matcher reads only the request, so no rule is visited." };
  }
  if (terms.length > 0) {
    const keys = terms.map((term, i) => (patternOf(term) ? `the fixed start of ${columns[i]}` : columns[i]));
    const list = new Intl.ListFormat("en-GB").format(keys.map(String));
    return { indexed: true, columns, reason: `Rules are looked up by ${list}.` };
  }
  const cause =
    matcher.kind === "or"
      ? "the branches of || have no policy column in common to look rules up by"
      : "the matcher never requires a policy column to equal a request value, be one of its roles or match its path";
  const reason = `Every decision tries every rule, because ${cause}. Joining a term like r.obj == p.obj to the whole matcher with && would index it.`;
  return { indexed: false, columns, reason };
}
