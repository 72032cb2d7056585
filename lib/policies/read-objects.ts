import { and, eq, sql, type SQL } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import {
  adapters,
  groupMembers,
  groups,
  models,
  permissionGroups,
  permissionRoles,
  permissions,
  permissionUsers,
  roleGroups,
  roleInclusions,
  roleMembers,
  roles,
  ruleSets,
  users,
} from "@/db/schema";
import { ANY_GROUP } from "./delta";
import type { PolicyGroup, PolicyModel, PolicyPermission, PolicyRole, PolicyRuleSet, PolicyUser } from "./delta";

/** `value` from each row of a link table that points at `owner`. */
function linked(value: PgColumn, link: PgColumn, owner: PgColumn): SQL<string[]> {
  // Nested, because Drizzle drops the table from a column that stands directly in a selection.
  return sql`array(${sql`select ${value} from ${value.table} where ${link} = ${owner} order by 1`})`;
}

export function readUsers(db: Database, orgId: string, where: SQL | undefined): Promise<PolicyUser[]> {
  const { id, name, disabled } = users;
  return db
    .select({ id, name, disabled, groupIds: linked(groupMembers.groupId, groupMembers.userId, id) })
    .from(users)
    .where(and(eq(users.orgId, orgId), where));
}

export function readGroups(db: Database, orgId: string, ids?: string[]): Promise<PolicyGroup[]> {
  const { id, name, enabled } = groups;
  return db
    .select({ id, name, enabled })
    .from(groups)
    .where(and(eq(groups.orgId, orgId), ids && among(id, ids)));
}

export function readRoles(db: Database, orgId: string, ids: string[]): Promise<PolicyRole[]> {
  const { id, name, enabled, scopes } = roles;
  const userIds = linked(roleMembers.userId, roleMembers.roleId, id);
  const groupIds = linked(roleGroups.groupId, roleGroups.roleId, id);
  const roleIds = linked(roleInclusions.includedRoleId, roleInclusions.roleId, id);
  return db
    .select({ id, name, enabled, scopes, userIds, groupIds, roleIds })
    .from(roles)
    .where(and(eq(roles.orgId, orgId), among(id, ids)));
}

export function readModels(db: Database, orgId: string, ids: string[]): Promise<PolicyModel[]> {
  const { id, name, text } = models;
  return db
    .select({ id, name, text })
    .from(models)
    .where(and(eq(models.orgId, orgId), among(id, ids)));
}

export function readRuleSets(db: Database, orgId: string, ids?: string[]): Promise<PolicyRuleSet[]> {
  const { id, name, modelId } = ruleSets;
  return db
    .select({ id, name, modelId, adapter: adapters.name })
    .from(ruleSets)
    .leftJoin(adapters, eq(adapters.id, ruleSets.adapterId))
    .where(and(eq(ruleSets.orgId, orgId), ids && among(id, ids)));
}

export async function readPermissions(db: Database, orgId: string, ids: string[]): Promise<PolicyPermission[]> {
  const { id, name, resources, actions, scopes, effect, expiresAt, modelId, adapter } = permissions;
  const rows = await db
    .select({
      ...{ id, name, resources, actions, scopes, effect, expiresAt, modelId, adapter },
      userIds: linked(permissionUsers.userId, permissionUsers.permissionId, id),
      groupIds: linked(permissionGroups.groupId, permissionGroups.permissionId, id),
      anyGroup: sql<boolean>`cardinality(${permissions.groupPatterns}) > 0`,
      roleIds: linked(permissionRoles.roleId, permissionRoles.permissionId, id),
      patterns: sql<string[]>`${permissions.userPatterns} || ${permissions.rolePatterns}`,
      gatesSignIn: sql<boolean>`${permissions.resourceType} = 'Application'`,
      active: sql<boolean>`${permissions.enabled} and ${permissions.approval} = 'approved'`,
    })
    .from(permissions)
    .where(and(eq(permissions.orgId, orgId), among(id, ids)));
  return rows.map(({ anyGroup, ...row }) => ({
    ...row,
    groupIds: anyGroup ? [...row.groupIds, ANY_GROUP] : row.groupIds,
    expiresAt: row.expiresAt?.getTime() ?? null,
  }));
}

/** Of a row of `users`: it can make a difference to a decision. */
export const userMatters = sql`(${users.disabled}
  or exists (select from ${roles} where ${roles.orgId} = ${users.orgId} and ${roles.name} = ${users.name})
  or exists (select from ${groupMembers} where ${groupMembers.userId} = ${users.id})
  or exists (select from ${roleMembers} where ${roleMembers.userId} = ${users.id})
  or exists (select from ${permissionUsers} where ${permissionUsers.userId} = ${users.id}))`;
