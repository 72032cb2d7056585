import { offersTo } from "@/lib/policies/grants";
import type { PermissionGroup } from "@/lib/policies/permission-group";
import type { Policy } from "@/lib/policies/policy";
import { gapsInGrants, ownModel } from "./gaps";
import { reasonsFor } from "./reasons";
import type { Survey } from "./survey";

/** Asks the engine about everything that the permissions naming a user spell out. */
export function whatCan(policy: Policy, { id, name }: { id: string; name: string }, now: number): Survey {
  const user = `${policy.directory.orgName}/${name}`;
  const gaps = new Set(gapsInGrants(policy, now));
  // The default models take a scope second, if at all.
  const scopeColumns = new Map<PermissionGroup | undefined, number | undefined>(
    policy.groups.map((group) => [group, ownModel(policy, group)?.request.indexOf("dom")]),
  );
  return {
    gaps,
    *steps() {
      const asked = new Set<string>();
      const offers = offersTo(policy, id, user);
      for (let next = offers.next(); !next.done; next = offers.next()) {
        const { permissionId, resource, action, request } = next.value;
        const key = JSON.stringify(request);
        if (asked.has(key)) {
          yield undefined;
          continue;
        }
        asked.add(key);
        const permission = policy.permissions.get(permissionId);
        const column = scopeColumns.get(permission && policy.groupOf(permission)) ?? (request.length === 4 ? 1 : -1);
        const scope = request[column] ?? "";
        const reasons = reasonsFor(policy, request, now, gaps);
        yield reasons.length > 0 ? { user, resource, action, scope, request, reasons } : undefined;
      }
    },
  };
}
