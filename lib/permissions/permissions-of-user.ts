import { eq, inArray } from "drizzle-orm";
import { among } from "@/db/among";
import { permissionRoles, permissions, permissionUsers, users } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { rolesOfUser } from "@/lib/roles/roles-of-user";
import { statusOf, type Permission } from "./read-permissions";

/** The permissions in force that name a user or a role they hold, denies included. People may read their own. */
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
  const rows = await db
    .select()
    .from(permissions)
    .where(inArray(permissions.id, direct.union(throughRoles)))
    .orderBy(permissions.name);
  return rows.filter((permission) => statusOf(permission, ctx.now()) === "active");
}
