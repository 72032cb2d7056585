import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { isEngineError } from "@/lib/engine";
import type { Page } from "@/lib/lists/schemas";
import type { PolicyPermission, PolicyRole } from "@/lib/policies/delta";
import { Multimap } from "@/lib/policies/multimap";
import type { Policy } from "@/lib/policies/policy";
import { byName, drawFromPolicy, everyOf, inForce, mapInSteps, type Drawing } from "./read-policy";
import type { Mark, MatrixColumn, MatrixQuery, MatrixRow } from "./schemas";

// Together these bound the decisions that one page costs.
const ROLES = 20;
const RESOURCES = 12;
const ACTIONS = 16;
const SOURCES = 5;

export interface Matrix {
  roles: Page<MatrixRow>;
  resources: Page<MatrixColumn>;
}

export function getMatrix(ctx: Context, actor: Actor, orgId: string, query: MatrixQuery): Promise<Matrix> {
  return drawFromPolicy(ctx, actor, orgId, (policy, now) => matrix(policy, query, now));
}

function* matrix(policy: Policy, query: MatrixQuery, now: number): Drawing<Matrix> {
  const has = (text: string, part: string): boolean => text.toLowerCase().includes(part.toLowerCase());
  const allRoles = everyOf(policy.directory.roles);
  const roles = pageOf(allRoles.filter(({ name }) => has(name, query.q)).sort(byName), query.page, ROLES);
  yield;

  const permissions = everyOf(policy.permissions).filter(isAboutResources);
  const listed = [...new Set(permissions.flatMap(({ resources }) => resources))];
  yield;
  const matching = listed.filter((resource) => has(resource, query.resource)).sort();
  // Searching for a resource that nothing lists yet is the way to grant on it.
  const names = query.resource && !matching.includes(query.resource) ? [...matching, query.resource] : matching;
  const resources = pageOf(names, query.across, RESOURCES);
  const columns = yield* mapInSteps(resources.rows, (resource) => {
    const listing = [...policy.byResource.get(resource)]
      .flatMap((id) => policy.permissions.get(id) ?? [])
      .filter(isAboutResources)
      .sort(byName);
    const actions = [...new Set(listing.flatMap((permission) => permission.actions))].sort();
    return { resource, actions, listing: listing.filter((permission) => inForce(permission, now)) };
  });

  const above = new Multimap();
  for (const { id, roleIds } of allRoles) for (const included of roleIds) above.add(included, id);
  const rows: MatrixRow[] = [];
  for (const role of roles.rows) {
    const held = heldWith(role, above, policy);
    const cells = yield* mapInSteps(columns, ({ resource, actions, listing }) => {
      const naming = listing.filter(({ roleIds }) => roleIds.some((id) => held.has(id)));
      const marks = actions.slice(0, ACTIONS).map((action): Mark => {
        const sources = naming.filter((permission) => permission.actions.includes(action));
        const listedAsAllowed = role.enabled && sources.some(({ effect }) => effect === "allow");
        return {
          action,
          answer: ask(policy, role, resource, action, now) ?? (listedAsAllowed ? "depends" : "none"),
          own: sources.some((permission) => permission.roleIds.includes(role.id) && isPlainAllow(permission)),
          sources: sources.slice(0, SOURCES).map(({ id, name, effect, roleIds }) => {
            const through = roleIds.includes(role.id) ? undefined : roleIds.find((roleId) => held.has(roleId));
            return { id, name, denies: effect === "deny", through: through && held.get(through) };
          }),
        };
      });
      return { resource, marks };
    });
    rows.push({ id: role.id, name: role.name, enabled: role.enabled, cells });
  }
  const heads = columns.map(({ resource, actions }) => ({
    resource,
    isNew: !matching.includes(resource),
    omittedActions: actions.slice(ACTIONS).length,
  }));
  return { roles: { ...roles, rows }, resources: { ...resources, rows: heads } };
}

/** The others say who may sign in to an application. */
function isAboutResources({ gatesSignIn }: PolicyPermission): boolean {
  return !gatesSignIn;
}

function isPlainAllow({ effect, modelId, scopes }: PolicyPermission): boolean {
  return effect === "allow" && modelId === null && scopes.length === 0;
}

/** The engine takes a role as a request's subject, unless a user has its name. */
function ask(policy: Policy, role: PolicyRole, resource: string, action: string, now: number): Mark["answer"] | null {
  const { directory, groups } = policy;
  if (directory.users.named(role.name)) return null;
  const request = [`${directory.orgName}/${role.name}`, resource, action];
  try {
    const verdicts = groups.map((group) => group.verdict(request, now, undefined));
    if (verdicts.includes("deny")) return "denied";
    return verdicts.includes("allow") ? "allowed" : null;
  } catch (error) {
    if (isEngineError(error)) return null;
    throw error;
  }
}

/** The names, by id, of a role and of those that come with it in some scope. */
function heldWith(role: PolicyRole, above: Multimap, { directory }: Policy): Map<string, string> {
  const held = new Map([[role.id, role.name]]);
  if (!role.enabled) return held;
  for (const id of held.keys()) {
    for (const next of above.get(id)) {
      const other = directory.roles.get(next);
      if (other?.enabled) held.set(next, other.name);
    }
  }
  return held;
}

function pageOf<T>(all: T[], wanted: number, pageSize: number): Page<T> {
  const page = Math.min(wanted, Math.max(1, Math.ceil(all.length / pageSize)));
  return { rows: all.slice((page - 1) * pageSize, page * pageSize), total: all.length, page, pageSize };
}
