import type { PolicyPermission } from "@/lib/policies/delta";
import type { Policy } from "@/lib/policies/policy";

/**
 * Casdoor's rule for permissions of the resource type `Application`, kept so that imported ones mean what they did.
 * A deny that names the user wins, then an allow of `Read`. Someone whom neither names is kept out by an allow that
 * omits them, unless a deny omits them too.
 */
export function permissionsAdmit(policy: Policy, application: string, userId: string, now: number): boolean {
  const gates = [...policy.byResource.get(application), ...policy.byResource.get("*")]
    .flatMap((id) => policy.permissions.get(id) ?? [])
    .filter(({ gatesSignIn, active, expiresAt }) => gatesSignIn && active && now < (expiresAt ?? Infinity));
  if (gates.length === 0) return true;

  const naming = new Set(policy.permissionsNaming(userId, policy.directory.holdingsOf(userId)));
  const names = (gate: PolicyPermission): boolean => gate.patterns.length > 0 || naming.has(gate);
  const denies = gates.filter(({ effect }) => effect === "deny");
  const allows = gates.filter(({ effect }) => effect === "allow");
  if (denies.some(names)) return false;
  if (allows.some((gate) => names(gate) && gate.actions.some((action) => action.toLowerCase() === "read"))) return true;
  return denies.length > 0 || allows.every(names);
}
