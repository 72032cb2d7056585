import type { Actor } from "@/lib/access/actor";
import { authorize, can } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { searchGroups } from "@/lib/groups/read-groups";
import { searchPermissions } from "@/lib/permissions/search-permissions";
import { searchRoles } from "@/lib/roles/read-roles";
import { searchUsers } from "@/lib/users/read-users";
import type { Destination } from "./schemas";

const PER_SECTION = 5;

const sections = [
  { section: "Users", resource: "user", search: searchUsers },
  { section: "Groups", resource: "group", search: searchGroups },
  { section: "Roles", resource: "role", search: searchRoles },
  { section: "Permissions", resource: "permission", search: searchPermissions },
] as const;

/** The first few matches of each kind of record that the actor may read. */
export async function findDestinations(
  ctx: Context,
  actor: Actor,
  orgId: string,
  text: string,
): Promise<Destination[]> {
  authorize(ctx, actor, orgId, "organization", "read");
  const found = sections
    .filter(({ resource }) => can(ctx, actor, orgId, resource, "read"))
    .map(async ({ section, resource, search }) =>
      (await search(ctx, actor, orgId, text)).slice(0, PER_SECTION).map(({ id, label, hint }) => ({
        section,
        label,
        hint,
        href: `/admin/${resource}s/${encodeURIComponent(id)}`,
      })),
    );
  return (await Promise.all(found)).flat();
}
