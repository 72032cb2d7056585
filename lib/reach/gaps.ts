import type { Model } from "@/lib/engine";
import { nodesOf } from "@/lib/engine/matcher/tree";
import type { Source } from "@/lib/engine/plan";
import type { PolicyPermission } from "@/lib/policies/delta";
import type { PermissionGroup } from "@/lib/policies/permission-group";
import { permissionModel } from "@/lib/policies/permission-rules";
import type { Policy } from "@/lib/policies/policy";
import type { ReachQuestion } from "./schemas";

const SCOPES_NAMED = 10;

/** The group's model, unless it is decided by the default ones, or by none because its own is broken. */
export function ownModel(policy: Policy, { modelId }: PermissionGroup): Model | undefined {
  const stored = policy.models.get(modelId ?? "");
  return stored && permissionModel(stored.text, policy.directory.orgName);
}

/** What asking about every user leaves out. Patterns are no obstacle to that, but attributes and other values are. */
export function gapsInUsers(policy: Policy, { resource, action, scope }: ReachQuestion, now: number): string[] {
  const gaps = modelsInForce(policy, now).flatMap(({ name, model, allows }) => {
    if (readsAttributes(model)) return attributeGap(name);
    const { request } = model;
    const scoped = request.length === 4 && request[1] === "dom";
    if (!allows || (scoped && scope)) return [];
    if (scoped) return `The model ${name} grants within scopes. Name a scope to include it.`;
    if (request.length === 3 && !request.includes("dom")) return [];
    return `The model ${name} takes requests of another shape (${request.join(", ")}), so it could not be asked.`;
  });
  if (scope) return gaps;

  const scoped = inForce(policy, policy.byResource.get(resource), now)
    .filter(({ modelId, effect, actions }) => modelId === null && effect === "allow" && actions.includes(action))
    .flatMap(({ scopes }) => scopes);
  const scopes = [...new Set(scoped)].sort();
  if (scopes.length === 0) return gaps;
  const named = scopes.slice(0, SCOPES_NAMED).join(", ") + (scopes.length > SCOPES_NAMED ? ", …" : "");
  return [...gaps, `This is also granted within scopes (${named}). Name a scope to see who has it there.`];
}

/** What trying the resources and actions that permissions list leaves out. */
export function gapsInGrants(policy: Policy, now: number): string[] {
  return modelsInForce(policy, now).flatMap(({ name, model, allows }) => {
    if (readsAttributes(model)) return attributeGap(name);
    if (!allows || matchesExactly(model)) return [];
    return `The model ${name} matches by pattern or condition, so it may allow more than its permissions spell out.`;
  });
}

export function attributeGap(name: string): string {
  return `The model ${name} reads attributes or values that only a real request has, so what it allows or denies cannot be listed.`;
}

function inForce(policy: Policy, ids: Iterable<string>, now: number): PolicyPermission[] {
  return [...ids]
    .flatMap((id) => policy.permissions.get(id) ?? [])
    .filter(({ active, expiresAt }) => active && now < (expiresAt ?? Infinity));
}

function modelsInForce(policy: Policy, now: number): { name: string; model: Model; allows: boolean }[] {
  return policy.groups.flatMap((group) => {
    const model = ownModel(policy, group);
    const permissions = model ? inForce(policy, group.permissionIds(), now) : [];
    if (!model || permissions.length === 0) return [];
    const name = policy.models.get(group.modelId ?? "")?.name ?? "";
    return { name, model, allows: permissions.some(({ effect }) => effect === "allow") };
  });
}

function readsAttributes({ matcher }: Model): boolean {
  return nodesOf(matcher).some((node) => node.kind === "eval" || (node.kind === "request" && node.path.length > 0));
}

/** Whether the matcher is `g(r.sub, p.sub)`, or `==`, with each other value equal to its column, and nothing more. */
function matchesExactly({ request, policy, plan }: Model): boolean {
  const fits = (source: Source, field: number): boolean => {
    const asked = source.kind === "equal" ? source.value : source.kind === "role" && field === 0 && source.member;
    return asked !== false && asked.kind === "request" && asked.field === field;
  };
  return (
    request[0] !== "dom" &&
    request.filter((name) => name !== "dom").length === 3 &&
    nodesOf(plan.remainder).length === 1 &&
    request.every((name, field) => {
      const term = plan.terms.find(({ column }) => column === field);
      return policy[field] === name && term?.sources.every((source) => fits(source, field));
    })
  );
}
