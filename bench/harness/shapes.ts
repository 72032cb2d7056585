export interface Question {
  args: [subject: string, object: string, action: string];
  allow: boolean;
}

/** A family of policies. Each has one `p` rule for a role, and ten users in that role. */
export interface Shape {
  name: string;
  model: string;
  /** The values of the nth role's rule, after its subject. */
  grant(role: number): [object: string, action: string];
  /** An object and action that the nth role may use, and the roles ten or more away may not. */
  use(role: number, variant: number): [object: string, action: string];
}

function modelWith(matcher: string): string {
  return `[request_definition]
r = sub, obj, act
[policy_definition]
p = sub, obj, act
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = ${matcher}
`;
}

const tenth = (n: number): number => Math.floor(n / 10);

/** As in Casbin's own RBAC benchmarks: ten roles read each object. */
export const rbac: Shape = {
  name: "RBAC",
  model: modelWith("g(r.sub, p.sub) && r.obj == p.obj && r.act == p.act"),
  grant: (role) => [`data${tenth(role)}`, "read"],
  use: (role) => [`data${tenth(role)}`, "read"],
};

const ROUTES = ["orders/:id", "orders/:id/items/:item", "files/*", "customers/:id/notes", "reports"];

/** Every rule has a path pattern of its own, and a regex for its methods. */
export const restful: Shape = {
  name: "RESTful",
  model: modelWith("g(r.sub, p.sub) && keyMatch2(r.obj, p.obj) && regexMatch(r.act, p.act)"),
  grant: (role) => [`/shops/${role}/${ROUTES[role % ROUTES.length]}`, role % 2 ? "GET" : "(GET)|(POST)"],
  use: (role, variant) => [
    `/shops/${role}/${ROUTES[role % ROUTES.length]?.replace(/:\w+|\*/g, String(variant))}`,
    role % 2 || variant % 2 ? "GET" : "POST",
  ],
};

export const shapes = [rbac, restful];

/** The text of a policy.csv with this many rules, role links included. */
export function policyText(shape: Shape, rules: number): string {
  const roles = rules / 11;
  const lines: string[] = [];
  for (let role = 0; role < roles; role++) lines.push(`p, group${role}, ${shape.grant(role).join(", ")}`);
  for (let user = 0; user < roles * 10; user++) lines.push(`g, user${user}, group${tenth(user)}`);
  return lines.join("\n");
}

/** Requests from users all over the policy. Every second one asks for another role's object, and is denied. */
export function questions(shape: Shape, rules: number, count: number): Question[] {
  const roles = rules / 11;
  return Array.from({ length: count }, (_, n) => {
    // A large prime stride visits every user before it repeats one.
    const user = ((n + 1) * 2_654_435_761) % (roles * 10);
    const allow = n % 2 === 0;
    const role = allow ? tenth(user) : (tenth(user) + 10 + (n % (roles - 20))) % roles;
    // Through JSON, so that the strings are laid out as a request's are.
    const args = JSON.parse(JSON.stringify([`user${user}`, ...shape.use(role, n >> 1)])) as Question["args"];
    return { args, allow };
  });
}
