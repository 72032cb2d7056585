import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { permissionDetails, type PermissionDetails } from "@/lib/permissions/read-permissions";
import { ownAccess } from "./own-access";
import type { UserView } from "./read-users";

/** The permissions in force for a user, denies included, each narrowed to the subjects through which it reaches them. */
export async function effectivePermissions(
  ctx: Context,
  actor: Actor,
  user: Pick<UserView, "id" | "orgId">,
): Promise<PermissionDetails[]> {
  authorize(ctx, actor, user.orgId, "permission", "read");
  const { groups, roles, permissions } = await ownAccess(ctx, user);
  return permissions.map(await permissionDetails(ctx, ctx.db, permissions)).map((permission) => ({
    ...permission,
    users: permission.users.filter(({ id }) => id === user.id),
    groups: permission.groups.filter(({ name }) => groups.includes(name)),
    roles: permission.roles.filter(({ id }) => roles.some((held) => held.id === id)),
  }));
}
