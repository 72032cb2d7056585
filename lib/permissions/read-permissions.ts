import { and, eq, inArray, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import {
  groups,
  models,
  permissionGroups,
  permissionRoles,
  permissions,
  permissionUsers,
  roles,
  users,
  type Permission,
} from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { readLinks, type Link } from "@/lib/roles/links";
import type { Reference } from "@/lib/roles/schemas";
import type { PermissionStatus } from "./schemas";

export type { Permission };

export const userSubjects: Link = {
  table: permissionUsers,
  from: permissionUsers.permissionId,
  to: permissionUsers.userId,
  target: users,
  field: "userIds",
};

export const groupSubjects: Link = {
  table: permissionGroups,
  from: permissionGroups.permissionId,
  to: permissionGroups.groupId,
  target: groups,
  field: "groupIds",
};

export const roleSubjects: Link = {
  table: permissionRoles,
  from: permissionRoles.permissionId,
  to: permissionRoles.roleId,
  target: roles,
  field: "roleIds",
};

export interface PermissionDetails extends Permission {
  users: Reference[];
  groups: Reference[];
  roles: Reference[];
  /** The model's name. */
  model: string | null;
  status: PermissionStatus;
}

export interface PermissionQuery extends ListQuery {
  effect?: Permission["effect"];
  /** Only those that name this role. */
  roleId?: string;
}

const missing = (): Refusal => new Refusal("permission.not_found");

export function statusOf({ enabled, approval, expiresAt }: Permission, now: Date): PermissionStatus {
  if (!enabled) return "disabled";
  if (approval !== "approved") return approval;
  return expiresAt && expiresAt <= now ? "expired" : "active";
}

/** Reads what the permissions refer to, and resolves to a function that adds it to one of them. */
export async function permissionDetails(
  ctx: Context,
  db: Database,
  rows: readonly Permission[],
): Promise<(permission: Permission) => PermissionDetails> {
  const ids = rows.map(({ id }) => id);
  const usersOf = await readLinks(db, userSubjects, ids);
  const groupsOf = await readLinks(db, groupSubjects, ids);
  const rolesOf = await readLinks(db, roleSubjects, ids);
  const modelIds = rows.flatMap(({ modelId }) => modelId ?? []);
  const used = await db.select({ id: models.id, name: models.name }).from(models).where(among(models.id, modelIds));
  return (permission) => ({
    ...permission,
    users: usersOf(permission.id),
    groups: groupsOf(permission.id),
    roles: rolesOf(permission.id),
    model: used.find(({ id }) => id === permission.modelId)?.name ?? null,
    status: statusOf(permission, ctx.now()),
  });
}

export async function withDetails(ctx: Context, db: Database, permission: Permission): Promise<PermissionDetails> {
  return (await permissionDetails(ctx, db, [permission]))(permission);
}

export async function getPermission(ctx: Context, actor: Actor, id: string): Promise<PermissionDetails> {
  const [permission] = await ctx.db.select().from(permissions).where(eq(permissions.id, id));
  return withDetails(ctx, ctx.db, authorizeRow(ctx, actor, permission, "permission", "read", missing));
}

export async function getPermissionByName(
  ctx: Context,
  actor: Actor,
  orgId: string,
  name: string,
): Promise<PermissionDetails> {
  authorize(ctx, actor, orgId, "permission", "read");
  const [permission] = await ctx.db
    .select()
    .from(permissions)
    .where(and(eq(permissions.orgId, orgId), eq(permissions.name, name)));
  if (!permission) throw missing();
  return withDetails(ctx, ctx.db, permission);
}

export async function listPermissions(
  ctx: Context,
  actor: Actor,
  orgId: string,
  { effect, roleId, ...query }: PermissionQuery,
): Promise<Page<PermissionDetails>> {
  authorize(ctx, actor, orgId, "permission", "read");
  const { name, displayName, description, resourceType, expiresAt, createdAt } = permissions;
  const resources = sql`array_to_string(${permissions.resources}, ' ')`;
  const actions = sql`array_to_string(${permissions.actions}, ' ')`;
  const naming = (id: string) =>
    ctx.db.select({ id: permissionRoles.permissionId }).from(permissionRoles).where(eq(permissionRoles.roleId, id));
  const where = and(
    eq(permissions.orgId, orgId),
    effect && eq(permissions.effect, effect),
    roleId === undefined ? undefined : inArray(permissions.id, naming(roleId)),
    matching(query, { name, displayName, description, resources, actions }),
  );
  const sort = { name, displayName, resourceType, effect: permissions.effect, expiresAt, createdAt };
  const listing = { table: permissions, where, sort, newest: createdAt };
  const page = await readPage(ctx.db, ctx.db.select().from(permissions).$dynamic(), listing, query);
  return { ...page, rows: page.rows.map(await permissionDetails(ctx, ctx.db, page.rows)) };
}

/** Authorizes `action`, and holds the permission until the transaction ends. */
export async function lockPermission(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
  action: Action,
): Promise<PermissionDetails> {
  const [permission] = await tx.select().from(permissions).where(eq(permissions.id, id)).for("no key update");
  return withDetails(ctx, tx, authorizeRow(ctx, actor, permission, "permission", action, missing));
}
