import { blame, quote } from "./errors";
import { Regexes } from "./functions/regex";
import { parseCondition, type Vocabulary } from "./matcher/parse";
import { nodesOf, type Expr } from "./matcher/tree";
import { badModel, readDefinitions, SECTIONS, type Definition } from "./model-text";
import { describePlan, planIndex, type Indexing, type Plan } from "./plan";

const EFFECTS = {
  "allow-override": "some(where (p.eft == allow))",
  "deny-override": "!some(where (p.eft == deny))",
  "allow-and-deny": "some(where (p.eft == allow)) && !some(where (p.eft == deny))",
  priority: "priority(p.eft) || deny",
  "subject-priority": "subjectPriority(p.eft) || deny",
} as const;

export type Effect = keyof typeof EFFECTS;

export interface RoleDefinition {
  /** `g`, `g2`… */
  readonly name: string;
  /** 3 when links have a domain. */
  readonly arity: 2 | 3;
}

/** A checked model. Plain, unchanging data, so any number of enforcers can share one. */
export interface Model {
  readonly request: string[];
  readonly policy: string[];
  readonly roles: RoleDefinition[];
  readonly effect: Effect;
  /** Column names for every kind of row the model takes: `p`, `p2`, `g`… */
  readonly columns: ReadonlyMap<string, readonly string[]>;
  readonly indexing: Indexing;
  /** Whether a `*` in a role link's domain is a wildcard. */
  readonly domainPatterns: boolean;
  readonly matcher: Expr;
  readonly plan: Plan;
}

/** Reads a Casbin model.conf. Throws an `EngineError`, with the line where there is one. */
export function parseModel(text: string): Model {
  const definitions = readDefinitions(text);
  const all = (letter: string) => [...definitions.values()].filter(({ key }) => key.startsWith(letter));
  const required = (key: keyof typeof SECTIONS) =>
    definitions.get(key) ?? badModel(`The model has no "${key} =" line. Add one under [${SECTIONS[key]}].`);

  const names = { request: fields(required("r")), policy: fields(required("p")), roles: all("g").map(roleDefinition) };
  const effect = effectOf(required("e"));
  const matcher = matcherOf(required("m"), names);
  const plan = planIndex(matcher);
  const columns = new Map([
    ...all("p").map((definition) => [definition.key, fields(definition)] as const),
    ...names.roles.map(({ name, arity }) => [name, ["member", "role", "domain"].slice(0, arity)] as const),
  ]);
  const domainPatterns = nodesOf(matcher).some((node) => isDomainPattern(node, names));
  const indexing = describePlan(plan, matcher, names.policy);
  return { ...names, effect, columns, indexing, domainPatterns, matcher, plan };
}

function fields({ key, value, line }: Definition): string[] {
  const names = value.split(",").map((name) => name.trim());
  const seen = new Set<string>();
  for (const name of names) {
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name)) {
      badModel(`${quote(name)} is not a field name. Write names with commas between: ${key} = sub, obj, act.`, line);
    }
    if (seen.has(name)) badModel(`${key} has two fields called ${name}. Rename one.`, line);
    seen.add(name);
  }
  return names;
}

function roleDefinition({ key, value, line }: Definition): RoleDefinition {
  const shape = value.replace(/\s/g, "");
  if (shape === "_,_") return { name: key, arity: 2 };
  if (shape === "_,_,_") return { name: key, arity: 3 };
  return badModel(`Write "${key} = _, _", or "${key} = _, _, _" for roles within a domain.`, line);
}

function effectOf({ value, line }: Definition): Effect {
  const bare = (text: string) => text.replace(/\s/g, "").replaceAll("p_eft", "p.eft");
  const effect = (Object.keys(EFFECTS) as Effect[]).find((name) => bare(EFFECTS[name]) === bare(value));
  return (
    effect ?? badModel(`This effect is not one of Casbin's. Use one of: ${Object.values(EFFECTS).join("; ")}.`, line)
  );
}

function matcherOf({ value, line }: Definition, names: Vocabulary): Expr {
  try {
    return parseCondition(value, names, new Regexes());
  } catch (error) {
    throw blame(error, "model.invalid", { line });
  }
}

/** Go turns domain patterns on when it finds exactly `keyMatch(r.dom, p.dom)` in the matcher. */
function isDomainPattern(node: Expr, { policy }: Vocabulary): boolean {
  if (node.kind !== "call" || node.name !== "keyMatch") return false;
  const [text, pattern] = node.args;
  const fromRequest = text?.kind === "request" && text.name === "dom" && text.path.length === 0;
  return fromRequest && pattern?.kind === "policy" && policy[pattern.column] === "dom";
}
