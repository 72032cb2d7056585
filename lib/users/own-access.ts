import { among } from "@/db/among";
import { permissions, roles, type Permission, type Role, type User } from "@/db/schema";
import type { Context } from "@/lib/context";

export interface OwnAccess {
  /** Names. Disabled groups are included, so that writing the list back changes nothing. */
  groups: string[];
  roles: Role[];
  /** Those in force, denies included. */
  permissions: Permission[];
}

/** What people see of their own access. Applications ask on every page, so the links are followed in memory. */
export async function ownAccess(ctx: Context, user: Pick<User, "id" | "orgId">): Promise<OwnAccess> {
  const now = ctx.now().getTime();
  const { groups, roleIds, permissionIds } = await ctx.policies.read(user.orgId, 0, (policy) => {
    const { directory } = policy;
    const holdings = directory.holdingsOf(user.id);
    const groupIds = directory.users.get(user.id)?.groupIds ?? [];
    return {
      groups: groupIds.flatMap((id) => directory.groups.get(id)?.name ?? []).sort(),
      roleIds: holdings.roles.map(({ id }) => id),
      permissionIds: policy.permissionsInForce(user.id, holdings, now).map(({ id }) => id),
    };
  });
  const [held, naming] = await Promise.all([
    roleIds.length > 0 ? ctx.db.select().from(roles).where(among(roles.id, roleIds)).orderBy(roles.name) : [],
    permissionIds.length > 0
      ? ctx.db.select().from(permissions).where(among(permissions.id, permissionIds)).orderBy(permissions.name)
      : [],
  ]);
  return { groups, roles: held, permissions: naming };
}
