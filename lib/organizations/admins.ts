import { and, eq } from "drizzle-orm";
import { consoleGrants, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { rolesIn } from "@/lib/users/console-roles";
import { getUser, noSuchUser } from "@/lib/users/read-users";
import { updateUser } from "@/lib/users/write-users";

export type Admin = Pick<User, "id" | "name" | "displayName" | "email">;

export async function listAdmins(ctx: Context, actor: Actor, orgId: string): Promise<Admin[]> {
  authorize(ctx, actor, orgId, "console-role", "read");
  const { id, name, displayName, email } = users;
  return ctx.db
    .select({ id, name, displayName, email })
    .from(consoleGrants)
    .innerJoin(users, eq(id, consoleGrants.userId))
    .where(and(eq(consoleGrants.orgId, orgId), eq(consoleGrants.role, "admin")))
    .orderBy(name);
}

/** Gives one of the organization's users the admin role, or takes it away. Their other console roles stay. */
export async function setAdmin(
  ctx: Context,
  actor: Actor,
  orgId: string,
  userId: string,
  admin: boolean,
): Promise<void> {
  authorize(ctx, actor, orgId, "console-role", "update");
  const user = await getUser(ctx, actor, userId);
  if (user.orgId !== orgId) throw noSuchUser();
  const others = rolesIn(orgId, user.grants).filter((role) => role !== "admin");
  await updateUser(ctx, actor, userId, { consoleRoles: admin ? [...others, "admin"] : others, version: user.version });
}
