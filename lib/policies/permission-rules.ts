import { isEngineError, parseModel, type Model } from "@/lib/engine";
import { ANY_GROUP, type PolicyPermission } from "./delta";
import { ANY_GROUP_SUBJECT, ROLE_PREFIX, type Directory } from "./directory";

function exactMatch(columns: string, links: string, matcher: string, ruleColumns = columns): Model {
  return parseModel(`
    [request_definition]
    r = ${columns}
    [policy_definition]
    p = ${ruleColumns}
    [role_definition]
    g = ${links}
    [policy_effect]
    e = some(where (p.eft == allow))
    [matchers]
    m = ${matcher} && r.obj == p.obj && r.act == p.act`);
}

export const DEFAULT_MODEL = exactMatch("sub, obj, act", "_, _", "g(r.sub, p.sub)");
export const SCOPED_MODEL = exactMatch("sub, dom, obj, act", "_, _, _", "g(r.sub, p.sub, r.dom) && r.dom == p.dom");
/** Holds a rule without a scope against a request with one, through the roles held in that scope. */
export const ANY_SCOPE_MODEL = exactMatch("sub, dom, obj, act", "_, _, _", "g(r.sub, p.sub, r.dom)", "sub, obj, act");

/** Reads a model for use with permissions, in whose matcher `g(r.sub, "org/name")` names a role. */
export function permissionModel(text: string, orgName: string): Model | undefined {
  const withRoles = text.replace(/(\bg\s*\([^,()]+,\s*["'])([^"'/]+)\//g, (whole, call: string, owner: string) =>
    owner === orgName ? call + ROLE_PREFIX : whole,
  );
  try {
    return parseModel(withRoles);
  } catch (error) {
    if (isEngineError(error)) return undefined;
    throw error;
  }
}

function subjectsOf({ userIds, groupIds, roleIds, patterns }: PolicyPermission, directory: Directory): string[] {
  const { orgName, users, groups, roles } = directory;
  return [
    ...userIds.flatMap((id) => {
      const user = users.get(id);
      return user && !user.disabled ? `${orgName}/${user.name}` : [];
    }),
    ...groupIds.flatMap((id) => {
      if (id === ANY_GROUP) return ANY_GROUP_SUBJECT;
      const group = groups.get(id);
      return group ? directory.groupSubject(group) : [];
    }),
    ...roleIds.flatMap((id) => roles.get(id)?.subject ?? []),
    ...patterns.map((pattern) => (pattern === "*" ? pattern : `${orgName}/*`)),
  ];
}

const KNOWN_COLUMNS = ["dom", "eft", "priority", "permissionId"];

/** Where a permission's subject, resource and action stand in a row of this model. */
export function grantColumns(model: Model): number[] {
  return model.policy.flatMap((column, index) => (KNOWN_COLUMNS.includes(column) ? [] : index));
}

/**
 * A permission's `p` rows, each ending in its id. The columns `dom`, `eft`, `priority` and `permissionId` are known by
 * name. The others take the subject, the resource and the action, in that order.
 */
export function* permissionRules(
  permission: PolicyPermission,
  model: Model,
  directory: Directory,
): Generator<string[]> {
  const { id, effect, scopes, resources, actions } = permission;
  const known: Record<string, string> = { dom: "", eft: effect, priority: "0", permissionId: id };
  const blank = [...model.policy.map((column) => (KNOWN_COLUMNS.includes(column) ? (known[column] ?? "") : "")), id];
  const [sub, obj, act] = grantColumns(model);
  const dom = model.policy.indexOf("dom");
  // A model without a domain cannot keep a grant within its scopes.
  if (dom < 0 && scopes.length > 0 && effect === "allow") return;

  for (const subject of subjectsOf(permission, directory)) {
    for (const scope of dom < 0 || scopes.length === 0 ? [""] : scopes) {
      for (const resource of resources) {
        for (const action of actions) {
          const row = blank.slice();
          if (sub !== undefined) row[sub] = subject;
          if (dom >= 0) row[dom] = scope;
          if (obj !== undefined) row[obj] = resource;
          if (act !== undefined) row[act] = action;
          yield row;
        }
      }
    }
  }
}
