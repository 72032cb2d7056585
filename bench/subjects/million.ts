import { deciding, loadOurs } from "../harness/engines";
import { takeTurns } from "../harness/measure";
import type { Comparison } from "../harness/report";
import { policyText, questions, rbac, type Question } from "../harness/shapes";

const RULES = 1_100_000;

/** The floor: user to roles, then role to object to actions. It knows one model, and no role inside a role. */
function nestedMaps(text: string): (args: Question["args"]) => boolean {
  const rolesOf = new Map<string, string[]>();
  const grants = new Map<string, Map<string, Set<string>>>();
  for (const line of text.split("\n")) {
    const [ptype, subject = "", target = "", action = ""] = line.split(", ");
    if (ptype === "g") rolesOf.set(subject, [...(rolesOf.get(subject) ?? []), target]);
    else {
      const objects = grants.get(subject) ?? new Map<string, Set<string>>();
      grants.set(subject, objects.set(target, (objects.get(target) ?? new Set<string>()).add(action)));
    }
  }
  return ([user, object, action]) =>
    rolesOf.get(user)?.some((role) => grants.get(role)?.get(object)?.has(action)) ?? false;
}

export default async function* million(): AsyncGenerator<Comparison> {
  const text = policyText(rbac, RULES);
  const engine = await loadOurs(rbac, text);
  // Each side has its own strings, or the second would find their hashes worked out already.
  const [ours, value] = await takeTurns(
    9,
    deciding(questions(rbac, RULES, 270_000), 30_000, (args) => engine.enforce(args)),
    deciding(questions(rbac, RULES, 270_000), 30_000, nestedMaps(text)),
  );
  const measure = "Decision, 1.1 million rules, RBAC";
  yield { measure, unit: "ms", ours, peer: { name: "nested maps", value }, bar: { costs: 5 } };
}
