import { isEngineError, type Enforcer } from "@/lib/engine";
import { Refusal } from "@/lib/refusal";
import type { Only, PermissionGroup } from "./permission-group";
import type { Policy } from "./policy";

/** Which of an organization's permissions a decision asks. Without `orgName`, the organization is the caller's. */
export type Selector = { orgName?: string } & (
  { kind: "all" } | { kind: "permission" | "model"; name: string } | { kind: "resource"; resource: string }
);

export interface RuleSetSelector {
  kind: "rule-set";
  orgName?: string;
  name: string;
}

export interface Selection {
  /** In a stable order. Each gives one answer. */
  groups: readonly PermissionGroup[];
  only?: Only;
}

export function select(policy: Policy, selector: Selector): Selection {
  // The organization can be renamed while a decision waits for its policy.
  const { orgName = policy.directory.orgName } = selector;
  if (orgName !== policy.directory.orgName) throw new Refusal("organization.not_found");
  switch (selector.kind) {
    case "all":
      return { groups: policy.groups };
    case "permission": {
      const permission = policy.permissions.named(selector.name);
      const group = permission && policy.groupOf(permission);
      if (!group) throw new Refusal("permission.not_found");
      return { groups: [group], only: (id) => id === permission.id };
    }
    case "model": {
      const model = policy.models.named(selector.name);
      if (!model) throw new Refusal("model.not_found");
      return { groups: policy.groups.filter(({ modelId }) => modelId === model.id) };
    }
    case "resource": {
      const { resource } = selector;
      const listing = new Set<PermissionGroup | undefined>();
      for (const id of policy.byResource.get(resource)) {
        const permission = policy.permissions.get(id);
        if (permission) listing.add(policy.groupOf(permission));
        if (listing.size === policy.groups.length) break;
      }
      const groups = policy.groups.filter((group) => listing.has(group));
      return { groups, only: (id) => policy.byResource.has(resource, id) };
    }
  }
}

/** One answer for each group. A deny in any makes them all false, because SDKs take any true as yes. */
export function answer(
  policy: Policy,
  { groups, only }: Selection,
  request: readonly unknown[],
  now: number,
): boolean[] {
  if (policy.directory.bars(request[0])) return groups.map(() => false);
  try {
    const verdicts = groups.map((group) => group.verdict(request, now, only));
    const denied = verdicts.includes("deny");
    return verdicts.map((verdict) => !denied && verdict === "allow");
  } catch (error) {
    throw requestRefusal(error);
  }
}

export function answerByRules(enforcer: Enforcer, request: readonly unknown[]): boolean {
  try {
    return enforcer.enforce(request);
  } catch (error) {
    throw requestRefusal(error);
  }
}

export function requestRefusal(error: unknown): unknown {
  return isEngineError(error) ? new Refusal("input.invalid", { message: error.message }) : error;
}
