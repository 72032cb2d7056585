import { and, eq, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users } from "@/db/schema";
import type { Enforcer } from "@/lib/engine";
import { matching } from "@/lib/lists/paging";
import type { PolicyPermission } from "@/lib/policies/delta";
import type { Policy } from "@/lib/policies/policy";
import type { Selection } from "@/lib/policies/select";
import type { Suggestion } from "./schemas";

const MOST = 8;
/** Suggestions are made at every keystroke, so a large policy is only sampled. */
const MOST_READ = 20_000;

/** The first few distinct values that contain the text. */
export function containing(values: Iterable<string>, text: string, most = MOST): Suggestion[] {
  const wanted = text.toLowerCase();
  const found = new Set<string>();
  let read = 0;
  for (const value of values) {
    if (value !== "" && value.toLowerCase().includes(wanted)) found.add(value);
    if (found.size === most || ++read === MOST_READ) break;
  }
  return [...found].map((value) => ({ value }));
}

/** What the selected permissions list, beginning with those that list the resource being asked about. */
export function* permissionValues(
  policy: Policy,
  { groups, only }: Selection,
  list: keyof Pick<PolicyPermission, "resources" | "actions" | "scopes">,
  resource = "",
): Generator<string> {
  for (const ids of [policy.byResource.get(resource), ...groups.map((group) => group.permissionIds())]) {
    for (const id of ids) if (only?.(id) !== false) yield* policy.permissions.get(id)?.[list] ?? [];
  }
}

/** What the rules hold in the column of a request field's name. The subject can also be a member of a role. */
export function* ruleValues(enforcer: Enforcer, field: string): Generator<string> {
  const { request, policy } = enforcer.model;
  if (field === request[0]) for (const [member] of enforcer.roleGraph().links()) yield member;
  const column = policy.indexOf(field);
  for (const { ptype, values } of enforcer.rules()) yield ptype === "p" ? (values[column] ?? "") : "";
}

export async function suggestUsers(
  db: Database,
  org: { id: string; name: string },
  text: string,
): Promise<Suggestion[]> {
  const { name, displayName, email } = users;
  const prefix = `${org.name}/`;
  const q = text.startsWith(prefix) ? text.slice(prefix.length) : text;
  // PostgreSQL's text cannot hold this character.
  if (q.includes("\0")) return [];
  const found = await db
    .select({ name, displayName, email })
    .from(users)
    .where(and(eq(users.orgId, org.id), matching({ q }, { name, displayName, email })))
    .orderBy(sql`${name} = ${q} desc`, name)
    .limit(MOST);
  return found.map((user) => ({ value: prefix + user.name, hint: user.displayName || (user.email ?? undefined) }));
}
