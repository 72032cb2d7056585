import { and, eq, inArray, sql } from "drizzle-orm";
import { among } from "@/db/among";
import {
  groupMembers,
  groups,
  permissionGroups,
  permissionRoles,
  permissions,
  permissionUsers,
  users,
} from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { rolesOfUser } from "@/lib/roles/roles-of-user";
import { statusOf, type Permission } from "./read-permissions";

/** The permissions in force that name a user, or a group or role of theirs, denies included. People may read their own. */
export async function permissionsOfUser(ctx: Context, actor: Actor, userId: string): Promise<Permission[]> {
  const { db } = ctx;
  if (actor.kind !== "user" || actor.id !== userId) {
    const [user] = await db.select({ orgId: users.orgId }).from(users).where(eq(users.id, userId));
    authorizeRow(ctx, actor, user, "permission", "read", () => new Refusal("user.not_found"));
  }
  const roleIds = (await rolesOfUser(ctx, actor, userId)).map(({ id }) => id);
  const direct = db
    .select({ id: permissionUsers.permissionId })
    .from(permissionUsers)
    .where(eq(permissionUsers.userId, userId));
  const throughRoles = db
    .select({ id: permissionRoles.permissionId })
    .from(permissionRoles)
    .where(among(permissionRoles.roleId, roleIds));
  const ownGroups = db
    .select({ id: groups.id })
    .from(groupMembers)
    .innerJoin(groups, eq(groups.id, groupMembers.groupId))
    .where(and(eq(groupMembers.userId, userId), eq(groups.enabled, true)));
  const throughGroups = db
    .select({ id: permissionGroups.permissionId })
    .from(permissionGroups)
    .where(inArray(permissionGroups.groupId, ownGroups));
  const throughAnyGroup = db
    .select({ id: permissions.id })
    .from(permissions)
    .innerJoin(groups, eq(groups.orgId, permissions.orgId))
    .where(and(inArray(groups.id, ownGroups), sql`cardinality(${permissions.groupPatterns}) > 0`));
  const rows = await db
    .select()
    .from(permissions)
    .where(inArray(permissions.id, direct.union(throughRoles).union(throughGroups).union(throughAnyGroup)))
    .orderBy(permissions.name);
  return rows.filter((permission) => statusOf(permission, ctx.now()) === "active");
}
