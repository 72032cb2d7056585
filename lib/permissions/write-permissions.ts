import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { permissions, type Permission } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { validModel } from "@/lib/models/inspect-model";
import { holdModel } from "@/lib/models/read-models";
import { Refusal } from "@/lib/refusal";
import { names, setLinks } from "@/lib/roles/links";
import { misfitFinder } from "./misfit";
import {
  groupSubjects,
  lockPermission,
  roleSubjects,
  userSubjects,
  withDetails,
  type PermissionDetails,
} from "./read-permissions";
import type { NewPermission, PermissionPatch } from "./schemas";

const MAX_RULES = 100_000;

const conflicts = {
  permissions_name: () => new Refusal("permission.name_taken", { field: "name" }),
  permissions_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

function audited({ users, groups, roles, modelId, status, ...permission }: PermissionDetails): object {
  return { ...permission, users: names(users), groups: names(groups), roles: names(roles) };
}

/** Every node holds a rule for each combination in memory, so a small request could otherwise make billions. */
function checkSize(permission: PermissionDetails): void {
  const { users, groups, roles, userPatterns, groupPatterns, rolePatterns, resources, actions, scopes } = permission;
  const subjects = [users, groups, roles, userPatterns, groupPatterns, rolePatterns].flat().length;
  const factors = [subjects, resources.length, actions.length, scopes.length].map((count) => Math.max(count, 1));
  const rules = factors.reduce((product, count) => product * count);
  if (rules <= MAX_RULES) return;
  const [made, most] = [rules, MAX_RULES].map((count) => count.toLocaleString("en"));
  throw new Refusal("permission.too_large", {
    message:
      `Subjects × resources × actions × scopes is ${factors.join(" × ")} = ${made} rules, and one permission may ` +
      `make ${most}. Put the users in a role, or split the permission.`,
  });
}

/** A permission that its model cannot take would grant nothing, or as a deny refuse everything. */
async function checkFit(tx: Database, permission: Permission): Promise<void> {
  if (!permission.modelId) return;
  const model = await holdModel(tx, permission.orgId, permission.modelId);
  const misfit = await misfitFinder(validModel(model.text, "modelId"))(permission);
  if (!misfit) return;
  const message = `This permission does not fit the model ${model.name}. ${misfit.reason}`;
  throw new Refusal("permission.misfit", { field: misfit.field, message });
}

export async function createPermission(ctx: Context, actor: Actor, input: NewPermission): Promise<Permission> {
  authorize(ctx, actor, input.orgId, "permission", "create");
  const { userIds, groupIds, roleIds, ...fields } = input;
  return change(ctx, actor, async (tx, record) => {
    if (fields.modelId) await holdModel(tx, fields.orgId, fields.modelId);
    const permission = only(await onViolation(tx.insert(permissions).values(fields).returning(), conflicts));
    await setLinks(tx, userSubjects, permission, userIds);
    await setLinks(tx, groupSubjects, permission, groupIds);
    await setLinks(tx, roleSubjects, permission, roleIds);
    const after = await withDetails(ctx, tx, permission);
    checkSize(after);
    await checkFit(tx, after);
    record("add-permission", { object: permission, after: audited(after) });
    return permission;
  });
}

/** Resolves to whether anything changed. */
export async function updatePermission(
  ctx: Context,
  actor: Actor,
  id: string,
  patch: PermissionPatch,
): Promise<boolean> {
  const { userIds, groupIds, roleIds, ...settings } = patch;
  return change(ctx, actor, async (tx, record) => {
    const before = await lockPermission(ctx, actor, tx, id, "update");
    const fields = edits(before, settings);
    if (fields?.modelId) await holdModel(tx, before.orgId, fields.modelId);
    const users = await setLinks(tx, userSubjects, before, userIds);
    const groups = await setLinks(tx, groupSubjects, before, groupIds);
    const roles = await setLinks(tx, roleSubjects, before, roleIds);
    if (!fields && !users && !groups && !roles) return false;

    const update = tx
      .update(permissions)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(permissions.id, id));
    const after = await withDetails(ctx, tx, only(await onViolation(update.returning(), conflicts)));
    checkSize(after);
    await checkFit(tx, after);
    record("update-permission", { object: after, before: audited(before), after: audited(after) });
    return true;
  });
}

export async function deletePermission(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lockPermission(ctx, actor, tx, id, "delete");
    await tx.delete(permissions).where(eq(permissions.id, id));
    record("delete-permission", { object: before, before: audited(before) });
  });
}
