import { Pace, type Enforcer, type Examination, type MatcherTerm } from "@/lib/engine";
import { requestRefusal } from "@/lib/policies/select";
import { hasRoomFor, nearest, nothingAllows } from "./nearest";
import type { Explanation, Fault, Miss, Step } from "./schemas";
import { listed, pathText, quoted } from "./wording";

const SEARCH_LIMIT = 200_000;

/** What the columns of most models mean. It only orders the misses. */
const FAULT_OF: Record<string, Fault> = { sub: "subject", dom: "scope", obj: "resource", act: "action" };

type Row = readonly string[];

/** Decides at once. The search for near misses then shares the process, and may see rules added meanwhile. */
export async function explainRules(enforcer: Enforcer, request: readonly unknown[]): Promise<Explanation> {
  let decision;
  try {
    decision = enforcer.decide(request);
  } catch (error) {
    throw requestRefusal(error);
  }
  const { allow, rule } = decision;
  const examination = enforcer.examine(request);
  const bare = { allow, ground: null, via: [], misses: [] };

  const shortcut = allow && examination.shortcut();
  if (shortcut) return { ...bare, reason: `The matcher allows this whatever the rule, because ${shortcut}.` };
  if (rule) {
    const via = pathOf(enforcer, examination, rule);
    const through = via.length > 1 ? `, through ${pathText(via)}` : "";
    const reason = `The rule ${lineOf(rule)} ${allow ? "allows" : "denies"} this${through}.`;
    return { ...bare, ground: { kind: "rule", values: rule }, via, reason };
  }
  if (allow) {
    const byDefault = enforcer.model.effect === "deny-override";
    const reason = byDefault
      ? "No rule denies this, and the model allows whatever is not denied."
      : "There are no rules, and the matcher accepts this request against a blank one.";
    return { ...bare, reason };
  }
  const { misses, complete } = await searchMisses(enforcer, examination, request);
  const limit = complete ? "" : ` Only the first ${SEARCH_LIMIT.toLocaleString("en")} rules were searched for misses.`;
  return { ...bare, misses, reason: nothingAllows("rule", misses) + limit };
}

async function searchMisses(
  enforcer: Enforcer,
  examination: Examination,
  request: readonly unknown[],
): Promise<{ misses: Miss[]; complete: boolean }> {
  const effect = enforcer.model.policy.indexOf("eft");
  const pace = new Pace();
  let misses: Miss[] = [];
  let searched = 0;
  for (const { ptype, values } of enforcer.rules()) {
    if (pace.due) await pace.rest();
    if (ptype.startsWith("g")) break;
    if (ptype !== "p" || (effect >= 0 && values[effect] !== "allow")) continue;
    if (++searched > SEARCH_LIMIT) return { misses, complete: false };
    const [term, another] = examination.failing(values);
    if (!term || another) continue;
    const fault = FAULT_OF[enforcer.model.policy[term.columns[0] ?? -1] ?? ""] ?? "condition";
    if (!hasRoomFor(misses, fault)) continue;
    const reason = `The rule ${lineOf(values)} fails ${term.text}: ${whyFalse(examination, term, values, request)}.`;
    const via = pathOf(enforcer, examination, values);
    misses = nearest([...misses, { ground: { kind: "rule", values }, via, fault, term: term.text, reason }]);
  }
  return { misses, complete: true };
}

function whyFalse(examination: Examination, term: MatcherTerm, row: Row, request: readonly unknown[]): string {
  const { expr, columns, fields } = term;
  const [asked] = expr.kind === "role" ? examination.roleQuestions(row, expr) : [];
  if (asked) return `${asked.member} does not hold ${asked.role}${asked.domain && ` in ${asked.domain}`}`;
  if (expr.kind === "eval") return `${quoted(row[expr.column])} is false`;
  const sides = [
    columns.length > 0 && `the rule has ${listed(columns.map((column) => quoted(row[column])))}`,
    fields.length > 0 && `the request has ${listed(fields.map((field) => quoted(request[field])))}`,
  ];
  return sides.filter(Boolean).join(", and ") || "it is never true";
}

function pathOf(enforcer: Enforcer, examination: Examination, row: Row): Step[] {
  for (const { graph, member, role, domain } of examination.roleQuestions(row)) {
    const path = graph === "g" && enforcer.rolePath(member, role, domain);
    if (path) return path.map((name) => ({ kind: "name", name }));
  }
  return [];
}

function lineOf(values: Row): string {
  return quoted(values.join(", "));
}
