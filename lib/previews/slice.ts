import { and, eq, exists, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import {
  models,
  organizations,
  permissionGroups,
  permissionRoles,
  permissions,
  permissionUsers,
  roleGroups,
  roleInclusions,
  roleMembers,
  roles,
  users,
} from "@/db/schema";
import type { PolicyDelta, PolicyModel } from "@/lib/policies/delta";
import { applyDelta } from "@/lib/policies/load-policy";
import { permissionModel } from "@/lib/policies/permission-rules";
import { Policy } from "@/lib/policies/policy";
import { readGroups, readPermissions, readRoles, readUsers, userMatters } from "@/lib/policies/read-objects";
import { Refusal } from "@/lib/refusal";
import { follow, followAll } from "./links";
import { inPages } from "./in-pages";
import { followsSubject } from "./model-traits";

export interface Seeds {
  userIds: string[];
  groupIds: string[];
  roleIds: string[];
  permissionIds: string[];
}

export interface Outline {
  orgName: string;
  models: PolicyModel[];
  /** The models in use that may apply a permission to someone it does not name. With one, nothing can be left out. */
  openModelIds: string[];
}

/** Without `change` the outline is the stored policy's. With it, a model is open if it is so on either side. */
export async function readOutline(db: Database, orgId: string, change: PolicyDelta = {}): Promise<Outline> {
  const [org] = await db.select({ name: organizations.name }).from(organizations).where(eq(organizations.id, orgId));
  if (!org) throw new Refusal("organization.not_found");
  const used = exists(db.select({ id: permissions.id }).from(permissions).where(eq(permissions.modelId, models.id)));
  const stored = await db
    .select({ id: models.id, name: models.name, text: models.text, used: sql<boolean>`${used}` })
    .from(models)
    .where(eq(models.orgId, orgId));
  const inUse = new Set([
    ...stored.filter((model) => model.used).map(({ id }) => id),
    ...(change.permissions?.put ?? []).map(({ modelId }) => modelId),
  ]);
  const open = [...stored, ...(change.models?.put ?? [])].filter(({ id, text }) => {
    if (!inUse.has(id)) return false;
    const model = permissionModel(text, org.name);
    return !model || !followsSubject(model);
  });
  return { orgName: org.name, models: stored, openModelIds: open.map(({ id }) => id) };
}

/** The part of a policy that answers for the seeds just as the whole would: them, and all that they lead to. */
export async function readSlice(db: Database, orgId: string, outline: Outline, seeds: Seeds): Promise<PolicyDelta[]> {
  const whole = outline.openModelIds.length > 0;
  const userIds = whole ? [...seeds.userIds, ...(await usersWhoMatter(db, orgId))] : seeds.userIds;
  const people = await inPages(userIds, (ids) => readUsers(db, orgId, among(users.id, ids)));
  const groupIds = [...new Set([...seeds.groupIds, ...people.flatMap((user) => user.groupIds)])];
  const held = whole
    ? {
        roleIds: await follow(db, roles.orgId, roles.id, [orgId]),
        permissionIds: await follow(db, permissions.orgId, permissions.id, [orgId]),
      }
    : await heldBy(db, orgId, { ...seeds, groupIds });

  return [
    { orgName: outline.orgName, models: { put: outline.models } },
    { users: { put: people }, groups: { put: await readGroups(db, orgId, whole ? undefined : groupIds) } },
    { roles: { put: await inPages(held.roleIds, (ids) => readRoles(db, orgId, ids)) } },
    { permissions: { put: await inPages(held.permissionIds, (ids) => readPermissions(db, orgId, ids)) } },
  ];
}

export async function compile(deltas: PolicyDelta[], now: number): Promise<Policy> {
  const policy = new Policy(() => now);
  for (const delta of deltas) await applyDelta(policy, delta);
  return policy;
}

async function heldBy(db: Database, orgId: string, seeds: Seeds): Promise<Pick<Seeds, "roleIds" | "permissionIds">> {
  const { userIds, groupIds } = seeds;
  const roleIds = await followAll(db, roleInclusions.includedRoleId, roleInclusions.roleId, [
    ...seeds.roleIds,
    ...(await follow(db, roleMembers.userId, roleMembers.roleId, userIds)),
    ...(await follow(db, roleGroups.groupId, roleGroups.roleId, groupIds)),
  ]);
  const permissionIds = [
    ...seeds.permissionIds,
    ...(await follow(db, permissionUsers.userId, permissionUsers.permissionId, userIds)),
    ...(await follow(db, permissionGroups.groupId, permissionGroups.permissionId, groupIds)),
    ...(await follow(db, permissionRoles.roleId, permissionRoles.permissionId, roleIds)),
    ...(groupIds.length > 0 ? await permissionsOfAnyGroup(db, orgId) : []),
  ];
  return { roleIds, permissionIds };
}

async function permissionsOfAnyGroup(db: Database, orgId: string): Promise<string[]> {
  const where = and(eq(permissions.orgId, orgId), sql`cardinality(${permissions.groupPatterns}) > 0`);
  return (await db.select({ id: permissions.id }).from(permissions).where(where)).map(({ id }) => id);
}

async function usersWhoMatter(db: Database, orgId: string): Promise<string[]> {
  const where = and(eq(users.orgId, orgId), userMatters);
  return (await db.select({ id: users.id }).from(users).where(where)).map(({ id }) => id);
}
