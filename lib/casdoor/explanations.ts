import type { Explanation, Ground, Step } from "@/lib/explain/schemas";

interface Grounded {
  /** A permission's `org/name`, or the values of a rule. */
  rule: string | readonly string[] | null;
  via: string[];
  reason: string;
}

export interface ExplanationReply extends Grounded {
  allow: boolean;
  misses: (Grounded & { term: string | null })[];
}

/** An explanation under the names that the rest of the API uses. */
export function presentExplanation(orgName: string, explanation: Explanation): ExplanationReply {
  const ruleOf = (ground: Ground | null): Grounded["rule"] =>
    ground && (ground.kind === "rule" ? ground.values : `${orgName}/${ground.name}`);
  const nameOf = ({ kind, name }: Step): string =>
    kind === "name" ? name : `${kind === "group" ? "group:" : ""}${orgName}/${name}`;

  const { allow, ground, via, reason, misses } = explanation;
  return {
    allow,
    rule: ruleOf(ground),
    via: via.map(nameOf),
    reason,
    misses: misses.map(({ ground, via, term, reason }) => ({
      rule: ruleOf(ground),
      via: via.map(nameOf),
      term,
      reason,
    })),
  };
}
