import { eq, sql } from "drizzle-orm";
import { roles, users, type Role } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorizeRow } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { limits } from "@/lib/engine/limits";
import { Refusal } from "@/lib/refusal";

export interface HeldRole extends Role {
  /** The name of the user's own role or group that this one comes through, or null when they are a member themselves. */
  via: string | null;
}

/**
 * The roles a user holds, directly, through a group or through inclusion, by name. People may read their own.
 * A disabled role passes nothing on, and is itself left out unless asked for.
 */
export async function rolesOfUser(
  ctx: Context,
  actor: Actor,
  userId: string,
  { includeDisabled = false }: { includeDisabled?: boolean } = {},
): Promise<HeldRole[]> {
  if (actor.kind !== "user" || actor.id !== userId) {
    const [user] = await ctx.db.select({ orgId: users.orgId }).from(users).where(eq(users.id, userId));
    authorizeRow(ctx, actor, user, "role", "read", () => new Refusal("user.not_found"));
  }
  const held = sql`(
    with recursive reached (role_id, via, depth) as (
      select role_id, null::text, 1 from role_members where user_id = ${userId}
      union
      select link.role_id, own.name, 1
      from group_members member
      join groups own on own.id = member.group_id and own.enabled
      join role_groups link on link.group_id = own.id
      where member.user_id = ${userId}
      union
      select link.role_id, coalesce(reached.via, own.name), reached.depth + 1
      from reached
      join roles own on own.id = reached.role_id and own.enabled
      join role_inclusions link on link.included_role_id = reached.role_id
      where reached.depth < ${limits.roleLinks}
    )
    select distinct on (role_id) role_id, via from reached order by role_id, depth, via nulls first
  ) held`;
  const rows = await ctx.db
    .select({ role: roles, via: sql<string | null>`held.via` })
    .from(roles)
    .innerJoin(held, sql`held.role_id = ${roles.id}`)
    .where(includeDisabled ? undefined : eq(roles.enabled, true))
    .orderBy(roles.name);
  return rows.map(({ role, via }) => ({ ...role, via }));
}
