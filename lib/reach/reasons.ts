import { isEngineError } from "@/lib/engine";
import { Question } from "@/lib/explain/question";
import { stepName } from "@/lib/explain/wording";
import type { Deciding, PermissionGroup } from "@/lib/policies/permission-group";
import type { Policy } from "@/lib/policies/policy";
import { attributeGap } from "./gaps";
import type { Reason } from "./schemas";

/** Every permission that allows the request, or none if it is denied. A model that cannot read it is added to `gaps`. */
export function reasonsFor(policy: Policy, request: string[], now: number, gaps: Set<string>): Reason[] {
  if (policy.directory.bars(request[0])) return [];
  const found = policy.groups.flatMap((group) => {
    try {
      return allDeciding(group, request, now);
    } catch (error) {
      if (!isEngineError(error)) throw error;
      gaps.add(attributeGap(policy.models.get(group.modelId ?? "")?.name ?? group.label));
      return [];
    }
  });
  if (found.length === 0 || found.some(({ permission }) => permission.effect === "deny")) return [];

  const question = new Question(policy, request, now);
  return found
    .map(({ permission, match }): Reason => {
      const chains = match && question.chainsFor(match.enforcer.model, match.enforcer.examine(request), match.rule);
      const links = chains?.pathTo(permission).filter(({ kind }) => kind === "group" || kind === "role") ?? [];
      const name = `${policy.directory.orgName}/${permission.name}`;
      return { permissionId: permission.id, permission: name, via: links.map(stepName) };
    })
    .sort((a, b) => (a.permission < b.permission ? -1 : 1));
}

/** The deny that wins, or else each allow: the group is asked again without those it has given. */
function allDeciding(group: PermissionGroup, request: string[], now: number): Deciding[] {
  const found = new Map<string, Deciding>();
  for (let next; (next = group.deciding(request, now, (id) => !found.has(id)));) {
    if (next.permission.effect === "deny") return [next];
    found.set(next.permission.id, next);
  }
  return [...found.values()];
}
