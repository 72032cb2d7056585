import { and, eq, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { groups, roleGroups, roleInclusions, roleMembers, roles, type Role } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Option, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { readLinks, type Link } from "./links";
import type { Reference } from "./schemas";

export type { Role };

export const inclusion: Link = {
  table: roleInclusions,
  from: roleInclusions.roleId,
  to: roleInclusions.includedRoleId,
  target: roles,
  field: "includedRoleIds",
};

export const memberGroups: Link = {
  table: roleGroups,
  from: roleGroups.roleId,
  to: roleGroups.groupId,
  target: groups,
  field: "groupIds",
};

const inclusionReversed: Link = { ...inclusion, from: inclusion.to, to: inclusion.from };

export interface RoleDetails extends Role {
  /** Direct members only. */
  memberCount: number;
  /** Their members hold this role. */
  groups: Reference[];
  /** Whoever holds one of these gains this role. */
  includedRoles: Reference[];
  /** Whoever holds this role gains these. */
  includedIn: Reference[];
}

const missing = (): Refusal => new Refusal("role.not_found");

/** Reads what the roles are tied to, and resolves to a function that adds it to one of them. */
export async function roleDetails(db: Database, rows: readonly Role[]): Promise<(role: Role) => RoleDetails> {
  const ids = rows.map(({ id }) => id);
  const groupsOf = await readLinks(db, memberGroups, ids);
  const included = await readLinks(db, inclusion, ids);
  const including = await readLinks(db, inclusionReversed, ids);
  const counted = await db
    .select({ id: roleMembers.roleId, count: sql<number>`count(*)::int` })
    .from(roleMembers)
    .where(among(roleMembers.roleId, ids))
    .groupBy(roleMembers.roleId);
  const counts = new Map(counted.map(({ id, count }) => [id, count]));
  return (role) => ({
    ...role,
    memberCount: counts.get(role.id) ?? 0,
    groups: groupsOf(role.id),
    includedRoles: included(role.id),
    includedIn: including(role.id),
  });
}

export async function withDetails(db: Database, role: Role): Promise<RoleDetails> {
  return (await roleDetails(db, [role]))(role);
}

/** The bare row, once the actor may do `action` to it. */
export async function authorizedRole(ctx: Context, actor: Actor, id: string, action: Action): Promise<Role> {
  const [role] = await ctx.db.select().from(roles).where(eq(roles.id, id));
  return authorizeRow(ctx, actor, role, "role", action, missing);
}

export async function getRole(ctx: Context, actor: Actor, id: string): Promise<RoleDetails> {
  return withDetails(ctx.db, await authorizedRole(ctx, actor, id, "read"));
}

export async function getRoleByName(ctx: Context, actor: Actor, orgId: string, name: string): Promise<Role> {
  authorize(ctx, actor, orgId, "role", "read");
  const [role] = await ctx.db
    .select()
    .from(roles)
    .where(and(eq(roles.orgId, orgId), eq(roles.name, name)));
  if (!role) throw missing();
  return role;
}

async function readRoles(ctx: Context, actor: Actor, orgId: string, query: ListQuery): Promise<Page<Role>> {
  authorize(ctx, actor, orgId, "role", "read");
  const { name, displayName, description, enabled, createdAt } = roles;
  const where = and(eq(roles.orgId, orgId), matching(query, { name, displayName, description }));
  const members = sql`(select count(*) from ${roleMembers} where ${roleMembers.roleId} = ${roles.id})`;
  const sort = { name, displayName, enabled, members, createdAt };
  const listing = { table: roles, where, sort, newest: createdAt };
  return readPage(ctx.db, ctx.db.select().from(roles).$dynamic(), listing, query);
}

export async function listRoles(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<RoleDetails>> {
  const page = await readRoles(ctx, actor, orgId, query);
  return { ...page, rows: page.rows.map(await roleDetails(ctx.db, page.rows)) };
}

export async function searchRoles(ctx: Context, actor: Actor, orgId: string, text: string): Promise<Option[]> {
  const { rows } = await readRoles(ctx, actor, orgId, { q: text, sort: "name", page: 1 });
  return rows.map(({ id, name, displayName, enabled }) => ({
    id,
    label: name,
    hint: enabled ? displayName : "Disabled",
  }));
}

/** Authorizes `action`, and holds the role until the transaction ends. */
export async function lockRole(ctx: Context, actor: Actor, tx: Database, id: string, action: Action): Promise<Role> {
  const strength = action === "delete" ? "update" : "no key update";
  const [role] = await tx.select().from(roles).where(eq(roles.id, id)).for(strength);
  return authorizeRow(ctx, actor, role, "role", action, missing);
}
