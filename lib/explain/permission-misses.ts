import type { Enforcer, Examination, MatcherTerm, Model } from "@/lib/engine";
import type { PolicyPermission } from "@/lib/policies/delta";
import type { Only, PermissionGroup } from "@/lib/policies/permission-group";
import { grantColumns, permissionRules } from "@/lib/policies/permission-rules";
import { describeMiss, type Shortfall } from "./describe-miss";
import { nearest } from "./nearest";
import type { Question } from "./question";
import type { Fault, Miss } from "./schemas";

// No decision can run during the search, so it is bounded. The likeliest permissions are tried first.
const PERMISSION_LIMIT = 300;
const ROWS_EACH = 100;

/** The allows of a group that fail at most one term of the matcher, for a request that none of them grants. */
export function permissionMisses(question: Question, group: PermissionGroup, only: Only | undefined): Miss[] {
  const examinations = new Map<Enforcer, Examination>();
  const misses: Miss[] = [];
  for (const permission of candidates(question, group, only)) {
    const [enforcer] = group.enforcersFor(permission);
    const request = enforcer && fitted(question.request, enforcer.model, permission);
    if (!enforcer || !request) continue;
    // A request that was given a scope has that permission's own, so its examination cannot be shared.
    const examination = examinations.get(enforcer) ?? enforcer.examine(request);
    if (request === question.request) examinations.set(enforcer, examination);

    const shortfall = shortfallOf(question, permission, enforcer.model, examination);
    if (!shortfall) continue;
    if (request === question.request) misses.push(describeMiss(question, permission, shortfall));
    else if (!shortfall.failed) misses.push(describeMiss(question, permission, { ...shortfall, wrongShape: true }));
  }
  return nearest(misses);
}

function candidates(question: Question, group: PermissionGroup, only: Only | undefined): Set<PolicyPermission> {
  const { policy, request } = question;
  const userId = question.chains().user?.id;
  const own = userId === undefined ? [] : policy.permissionsNaming(userId, policy.directory.holdingsOf(userId));
  const resources = request.slice(1).filter((value) => typeof value === "string");
  const sources = [
    own.filter(({ id }) => resources.some((value) => policy.byResource.has(value, id))).map(({ id }) => id),
    ...resources.map((value) => policy.byResource.get(value)),
    own.map(({ id }) => id),
    group.permissionIds(),
  ];
  const found = new Set<PolicyPermission>();
  for (const ids of sources) {
    for (const id of ids) {
      const permission = policy.permissions.get(id);
      if (permission?.effect !== "allow" || only?.(id) === false || policy.groupOf(permission) !== group) continue;
      if (found.add(permission).size === PERMISSION_LIMIT) return found;
    }
  }
  return found;
}

/** The request itself or, under the default model, what it would be with the scope added or left out. */
function fitted(
  request: readonly unknown[],
  model: Model,
  { modelId, scopes }: PolicyPermission,
): readonly unknown[] | undefined {
  if (request.length === model.request.length) return request;
  if (modelId !== null) return undefined;
  if (request.length === 3) return request.toSpliced(1, 0, scopes[0]);
  return request.length === 4 ? request.toSpliced(1, 1) : undefined;
}

/** How the permission's best row fares, unless all fail more than one term. */
function shortfallOf(
  question: Question,
  permission: PolicyPermission,
  model: Model,
  examination: Examination,
): Shortfall | undefined {
  // Under a model without domains a scoped allow has no rows, so it is tried without its scopes.
  const unscopable = permission.scopes.length > 0 && !model.policy.includes("dom");
  const tried = narrowed(question, unscopable ? { ...permission, scopes: [] } : permission);
  let best: { row: string[]; terms: MatcherTerm[] } | undefined;
  let count = 0;
  for (const row of permissionRules(tried, model, question.policy.directory)) {
    const terms = examination.failing(row);
    if (terms.length < (best?.terms.length ?? 2)) best = { row, terms };
    if (terms.length === 0 || ++count === ROWS_EACH) break;
  }
  if (!best || (unscopable && best.terms.length > 0)) return undefined;
  const [term] = best.terms;
  const failed = term && { term, fault: faultOf(term, model) };
  return { chains: question.chainsFor(model, examination, best.row), failed, unscopable };
}

/** Keeps what the request names, where the permission lists it, since no other entry can come nearer. */
function narrowed(question: Question, permission: PolicyPermission): PolicyPermission {
  const keep = (list: string[], wanted: readonly unknown[], otherwise = list): string[] => {
    const named = list.filter((item) => wanted.includes(item));
    return named.length > 0 ? named : otherwise;
  };
  const { userIds, resources, actions, scopes } = permission;
  const { request } = question;
  return {
    ...permission,
    userIds: keep(userIds, [question.chains().user?.id], userIds.slice(0, 5)),
    resources: keep(resources, request),
    actions: keep(actions, request),
    scopes: keep(scopes, request),
  };
}

function faultOf({ columns: [column, another], fields }: MatcherTerm, model: Model): Fault {
  if (column === undefined || another !== undefined || fields.length === 0) return "condition";
  if (model.policy[column] === "dom") return "scope";
  return (["subject", "resource", "action"] as const)[grantColumns(model).indexOf(column)] ?? "condition";
}
