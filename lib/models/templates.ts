interface Parts {
  r?: string;
  p?: string;
  roles?: string[];
  e?: string;
  m: string;
}

/** A ready-made model to start from. */
export interface ModelTemplate {
  id: string;
  title: string;
  summary: string;
  /** Lines of a policy.csv that suit it. The text opens with them, as a comment. */
  example: string[];
  text: string;
}

const SAME_TARGET = "r.obj == p.obj && r.act == p.act";
const BY_ROLE = `g(r.sub, p.sub) && ${SAME_TARGET}`;
const WITH_EFFECT = "sub, obj, act, eft";
const ALLOWS = "some(where (p.eft == allow))";
const NO_DENY = "!some(where (p.eft == deny))";
const ROLES = ["g = _, _"];

function template(id: string, title: string, summary: string, parts: Parts, example: string[]): ModelTemplate {
  const { r = "sub, obj, act", p = r, roles = [], e = ALLOWS, m } = parts;
  const sections = [
    example.length > 0 ? ["# Rules look like this:", ...example.map((rule) => `#   ${rule}`)] : [],
    ["[request_definition]", `r = ${r}`],
    ["[policy_definition]", `p = ${p}`],
    roles.length > 0 ? ["[role_definition]", ...roles] : [],
    ["[policy_effect]", `e = ${e}`],
    ["[matchers]", `m = ${m}`],
  ];
  const text = sections.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n");
  return { id, title, summary, example, text };
}

export const modelTemplates: ModelTemplate[] = [
  template(
    "acl",
    "Access list",
    "Each rule names one user, one resource and one action (ACL).",
    { m: `r.sub == p.sub && ${SAME_TARGET}` },
    ["p, ana, report, read"],
  ),
  template(
    "rbac",
    "Roles",
    "Rules name roles, and users get what their roles get (RBAC).",
    { roles: ROLES, m: BY_ROLE },
    ["p, editor, report, read", "g, ana, editor"],
  ),
  template(
    "resource-roles",
    "Resource groups",
    "Resources are gathered in groups, as users are in roles.",
    { roles: [...ROLES, "g2 = _, _"], m: "g(r.sub, p.sub) && g2(r.obj, p.obj) && r.act == p.act" },
    ["p, editor, documents, read", "g, ana, editor", "g2, report, documents"],
  ),
  template(
    "domains",
    "Roles in domains",
    "A role counts only in one tenant or project. Suits permissions with scopes.",
    {
      r: "sub, dom, obj, act",
      roles: ["g = _, _, _"],
      m: `g(r.sub, p.sub, r.dom) && r.dom == p.dom && ${SAME_TARGET}`,
    },
    ["p, editor, north, report, read", "g, ana, editor, north"],
  ),
  template(
    "domain-patterns",
    "Domain patterns",
    "Roles in domains, where * lets a rule or a role span many of them.",
    {
      r: "sub, dom, obj, act",
      roles: ["g = _, _, _"],
      m: `g(r.sub, p.sub, r.dom) && keyMatch(r.dom, p.dom) && ${SAME_TARGET}`,
    },
    ["p, editor, *, report, read", "g, ana, editor, eu-*"],
  ),
  template(
    "restful",
    "URL paths",
    "Resources are paths like /orders/:id, and actions are HTTP methods or * (RESTful).",
    { roles: ROLES, m: 'g(r.sub, p.sub) && keyMatch2(r.obj, p.obj) && (r.act == p.act || p.act == "*")' },
    ["p, clerk, /orders/:id, GET", "g, ana, clerk"],
  ),
  template(
    "abac",
    "Attributes",
    "The request carries JSON, and the owner of a resource may act on it. Needs no rules (ABAC).",
    { m: "r.sub == r.obj.Owner" },
    [],
  ),
  template(
    "abac-rules",
    "Conditions in rules",
    "Each rule holds its own condition on the request's attributes (ABAC with eval).",
    { p: "condition, obj, act", m: `eval(p.condition) && ${SAME_TARGET}` },
    ["p, r.sub.Age >= 18, report, read"],
  ),
  template(
    "allow-and-deny",
    "Allow and deny",
    "A rule must allow the request, and any matching deny wins.",
    { p: WITH_EFFECT, roles: ROLES, e: `${ALLOWS} && ${NO_DENY}`, m: BY_ROLE },
    ["p, editor, report, read, allow", "p, ben, report, read, deny", "g, ana, editor", "g, ben, editor"],
  ),
  template(
    "deny-override",
    "Block list",
    "Everything is allowed unless a rule denies it.",
    { p: WITH_EFFECT, roles: ROLES, e: NO_DENY, m: BY_ROLE },
    ["p, ben, report, read, deny"],
  ),
  template(
    "priority",
    "Priority",
    "The matching rule with the lowest number decides, as in a firewall.",
    { p: `priority, ${WITH_EFFECT}`, roles: ROLES, e: "priority(p.eft) || deny", m: BY_ROLE },
    ["p, 10, intern, report, read, deny", "p, 1, ana, report, read, allow", "g, ana, intern", "g, ben, intern"],
  ),
  template(
    "subject-priority",
    "Subject priority",
    "A user's own rule beats their role's, and a role's beats those it inherits.",
    { p: WITH_EFFECT, roles: ROLES, e: "subjectPriority(p.eft) || deny", m: BY_ROLE },
    ["p, intern, report, read, deny", "p, ana, report, read, allow", "g, ana, intern", "g, ben, intern"],
  ),
];
