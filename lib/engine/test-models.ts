import { Enforcer, type EnforcerOptions } from "./enforcer";
import { parseModel } from "./model";

export const effects = {
  allow: "some(where (p.eft == allow))",
  deny: "!some(where (p.eft == deny))",
  both: "some(where (p.eft == allow)) && !some(where (p.eft == deny))",
  priority: "priority(p.eft) || deny",
  subject: "subjectPriority(p.eft) || deny",
};

export interface Parts {
  r?: string;
  p?: string;
  g?: string;
  e?: string;
  m: string;
}

/** A model for tests. The matcher is on line 11. */
export function modelText({ r = "sub, obj, act", p = r, g = "_, _", e = effects.allow, m }: Parts): string {
  return `[request_definition]
r = ${r}
[policy_definition]
p = ${p}
[role_definition]
g = ${g}
g2 = _, _
[policy_effect]
e = ${e}
[matchers]
m = ${m}`;
}

/** An enforcer for tests, with rows written as `p, ann, doc, read`. */
export function enforcerWith(parts: Parts, rows: string[] = [], options?: EnforcerOptions): Enforcer {
  const enforcer = new Enforcer(parseModel(modelText(parts)), options);
  for (const [ptype = "", ...values] of rows.map((row) => row.split(", "))) enforcer.add(ptype, values);
  return enforcer;
}
