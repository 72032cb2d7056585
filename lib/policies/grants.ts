import { isEngineError } from "@/lib/engine";
import { ANY_GROUP, type PolicyPermission } from "./delta";
import { ROLE_PREFIX } from "./directory";
import type { Only, PermissionGroup } from "./permission-group";
import { DEFAULT_MODEL, permissionModel, SCOPED_MODEL } from "./permission-rules";
import type { Policy } from "./policy";

/** One resource and action that a permission offers a user, with the request that would use it. */
export interface Offer {
  permissionId: string;
  resource: string;
  action: string;
  request: string[];
}

/** The names of the roles a subject holds in any scope, and the scopes that add to them. */
export function heldRoles({ directory }: Policy, subject: string): { names: Set<string>; scopes: string[] } {
  const heldIn = (scope: string) => directory.reach(subject, scope).filter((held) => held.startsWith(ROLE_PREFIX));
  const everywhere = heldIn("");
  const known = new Set([...directory.roles.ids()].flatMap((id) => directory.roles.get(id)?.scopes ?? []));
  const scopes = [...known].filter((scope) => heldIn(scope).length > everywhere.length);
  const names = [...everywhere, ...scopes.flatMap(heldIn)].map((role) => role.slice(ROLE_PREFIX.length));
  return { names: new Set(names), scopes };
}

/** What the allows that name a user offer. The result holds nothing of the policy, so it may be kept across an `await`. */
export function offersTo(policy: Policy, userId: string, subject: string): Iterator<Offer, void> {
  const { directory } = policy;
  const held = heldRoles(policy, subject);
  const { groups } = directory.holdingsOf(userId);
  const namesUser = ({ userIds, groupIds, roleIds, patterns }: PolicyPermission) =>
    patterns.length > 0 ||
    userIds.includes(userId) ||
    groups.some(({ id }) => groupIds.includes(id) || groupIds.includes(ANY_GROUP)) ||
    roleIds.some((id) => held.names.has(directory.roles.get(id)?.name ?? ""));

  const allows = policy.groups.flatMap((group) => {
    const permissions = [...group.permissionIds()]
      .flatMap((id) => policy.permissions.get(id) ?? [])
      .filter((permission) => permission.effect === "allow" && namesUser(permission));
    if (permissions.length === 0) return [];
    const text = group.modelId === null ? undefined : policy.models.get(group.modelId)?.text;
    const own = text === undefined ? undefined : permissionModel(text, directory.orgName);
    return permissions.map((permission) => {
      const { scopes } = permission;
      const columns = (own ?? (scopes.length > 0 ? SCOPED_MODEL : DEFAULT_MODEL)).request;
      // A model of the admin's own may read a scope as a pattern, which the scope of a role then fits.
      const tried = new Set([...(scopes.length > 0 ? scopes : [""]), ...(own ? held.scopes : [])]);
      return { permission, columns, scopes: columns.includes("dom") ? [...tried] : [""] };
    });
  });

  return (function* () {
    for (const { permission, columns, scopes } of allows) {
      for (const scope of scopes) {
        for (const resource of permission.resources) {
          for (const action of permission.actions) {
            const values = [subject, resource, action];
            const request = columns.map((column) => (column === "dom" ? scope : (values.shift() ?? "")));
            yield { permissionId: permission.id, resource, action, request };
          }
        }
      }
    }
  })();
}

/** Whether the offer's own permission allows its request, and nothing in the organization denies it. */
export function isGranted(policy: Policy, { permissionId, request }: Offer, now: number): boolean {
  const permission = policy.permissions.get(permissionId);
  const own = permission && policy.groupOf(permission);
  if (!own || policy.directory.bars(request[0])) return false;

  function verdict(group: PermissionGroup, only?: Only): "allow" | "deny" | undefined {
    try {
      return group.verdict(request, now, only);
    } catch (error) {
      if (!isEngineError(error)) throw error;
      // The model needs attributes that only a real request has. It grants nothing here, and its denies may apply.
      const mayDeny = [...group.permissionIds()].some((id) => {
        const other = policy.permissions.get(id);
        return other?.effect === "deny" && other.active && now < (other.expiresAt ?? Infinity);
      });
      return mayDeny ? "deny" : undefined;
    }
  }

  return verdict(own, (id) => id === permissionId) === "allow" && !policy.groups.some((g) => verdict(g) === "deny");
}
