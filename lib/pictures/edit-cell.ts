import { and, arrayContains, eq, inArray, isNull } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { permissionRoles, permissions, type Role } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { permissionDetails, type PermissionDetails } from "@/lib/permissions/read-permissions";
import type { NewPermission } from "@/lib/permissions/schemas";
import { createPermission, deletePermission, updatePermission } from "@/lib/permissions/write-permissions";
import { lockRole } from "@/lib/roles/read-roles";
import type { CellEdit } from "./schemas";

/** One cell's edit under way. `ctx` is inside its transaction, and `steps` tells what was done. */
interface Editing {
  ctx: Context;
  actor: Actor;
  role: Role;
  resource: string;
  steps: string[];
}

/** Grants and revokes one role's actions on one resource, and no other access. Resolves to the steps it took. */
export function editCell(ctx: Context, actor: Actor, { roleId, resource, grant, revoke }: CellEdit): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const role = await lockRole(ctx, actor, tx, roleId, "read");
    authorize(ctx, actor, role.orgId, "permission", "update");
    const editing: Editing = { ctx: { ...ctx, db: tx, enclosingChange: record }, actor, role, resource, steps: [] };
    for (const permission of await ownGrants(editing)) await withdraw(editing, permission, revoke);
    await extend(editing, await ownGrants(editing), grant);
    return editing.steps;
  });
}

/** The allows in force, with no model and no scope, that name both the role and the resource. */
async function ownGrants({ ctx, role, resource }: Editing): Promise<PermissionDetails[]> {
  const { db } = ctx;
  const naming = db
    .select({ id: permissionRoles.permissionId })
    .from(permissionRoles)
    .where(eq(permissionRoles.roleId, role.id));
  const plain = and(eq(permissions.effect, "allow"), isNull(permissions.modelId));
  const rows = await db
    .select()
    .from(permissions)
    .where(and(inArray(permissions.id, naming), arrayContains(permissions.resources, [resource]), plain))
    .orderBy(permissions.name)
    .for("no key update");
  return rows
    .map(await permissionDetails(ctx, db, rows))
    .filter((row) => row.status === "active" && row.scopes.length === 0 && row.resourceType !== "Application");
}

/** A permission is subjects × resources × actions, so taking one cell out of a larger one splits it. */
async function withdraw(editing: Editing, permission: PermissionDetails, revoked: string[]): Promise<void> {
  const { ctx, actor, role, resource, steps } = editing;
  const { id, name, actions, expiresAt, adapter, resourceType } = permission;
  const keptActions = actions.filter((action) => !revoked.includes(action));
  if (keptActions.length === actions.length) return;
  const firstStep = steps.length;
  const keptResources = permission.resources.filter((other) => other !== resource);
  const terms = { expiresAt, adapter, resourceType, description: `Split from ${name}.` };

  if (isShared(permission)) {
    const roleIds = permission.roles.map((other) => other.id).filter((other) => other !== role.id);
    await updatePermission(ctx, actor, id, { roleIds });
    steps.push(`Take ${role.name} out of ${name}.`);
    await add(editing, name, { ...terms, resources: keptResources, actions });
    await add(editing, resource, { ...terms, resources: [resource], actions: keptActions });
  } else if (keptResources.length > 0) {
    await updatePermission(ctx, actor, id, { resources: keptResources });
    steps.push(`Take ${resource} out of ${name}.`);
    await add(editing, resource, { ...terms, resources: [resource], actions: keptActions });
  } else if (keptActions.length > 0) {
    await updatePermission(ctx, actor, id, { actions: keptActions });
    steps.push(`Narrow ${name} to ${keptActions.join(", ")}.`);
  } else {
    await deletePermission(ctx, actor, id);
    steps.push(`Delete ${name}, which would grant nothing.`);
  }
  // A preview asks all permissions together, so it cannot show this.
  const moved = steps.length > firstStep + 1;
  if (moved) steps.push(`Hide what moved from any application that asks about ${name} alone, by its permissionId.`);
}

async function extend(editing: Editing, own: PermissionDetails[], granted: string[]): Promise<void> {
  const { ctx, actor, resource, steps } = editing;
  const actions = granted.filter((action) => !own.some((permission) => permission.actions.includes(action)));
  if (actions.length === 0) return;
  const exact = own.find((each) => !isShared(each) && each.resources.length === 1 && each.expiresAt === null);
  if (!exact) return add(editing, resource, { resources: [resource], actions });
  await updatePermission(ctx, actor, exact.id, { actions: [...exact.actions, ...actions] });
  steps.push(`Add ${actions.join(", ")} to ${exact.name}.`);
}

type Grant = Omit<NewPermission, "orgId" | "name"> & { resources: string[]; actions: string[] };

async function add({ ctx, actor, role, steps }: Editing, subject: string, grant: Grant): Promise<void> {
  if (grant.resources.length === 0 || grant.actions.length === 0) return;
  const name = await freeName(ctx.db, role.orgId, `${role.name}-${subject}`);
  await createPermission(ctx, actor, { ...grant, orgId: role.orgId, name, roleIds: [role.id] });
  steps.push(`Create ${name}: ${role.name} may ${grant.actions.join(", ")} on ${grant.resources.join(", ")}.`);
}

function isShared({ users, groups, roles, userPatterns, groupPatterns, rolePatterns }: PermissionDetails): boolean {
  return [users, groups, roles, userPatterns, groupPatterns, rolePatterns].flat().length > 1;
}

async function freeName(db: Database, orgId: string, words: string): Promise<string> {
  const stem = words
    .replace(/[^\p{L}\p{N}_.]+/gu, "-")
    .slice(0, 90)
    .replace(/[-\p{Surrogate}]+$/u, "");
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}-${number}`;
    const taken = await db.$count(permissions, and(eq(permissions.orgId, orgId), eq(permissions.name, name)));
    if (taken === 0) return name;
  }
}
