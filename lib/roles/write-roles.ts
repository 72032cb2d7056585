import { eq } from "drizzle-orm";
import { permissionRoles, permissions, roles, type Role } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { checkDepth } from "./check-depth";
import { names, setLinks } from "./links";
import { memberChanges, membership } from "./members";
import { inclusion, lockRole, memberGroups, withDetails, type RoleDetails } from "./read-roles";
import type { NewRole, RolePatch } from "./schemas";

const conflicts = {
  roles_name: () => new Refusal("role.name_taken", { field: "name" }),
  roles_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

function audited({ groups, includedRoles, includedIn, memberCount, ...role }: RoleDetails): object {
  return { ...role, groups: names(groups), includedRoles: names(includedRoles) };
}

export async function createRole(ctx: Context, actor: Actor, input: NewRole): Promise<Role> {
  authorize(ctx, actor, input.orgId, "role", "create");
  const { userIds, groupIds, includedRoleIds, ...fields } = input;
  return change(ctx, actor, async (tx, record) => {
    const role = only(await onViolation(tx.insert(roles).values(fields).returning(), conflicts));
    if (await setLinks(tx, inclusion, role, includedRoleIds)) await checkDepth(tx, role);
    await setLinks(tx, memberGroups, role, groupIds);
    const members = await setLinks(tx, membership, role, userIds);
    const after = { ...audited(await withDetails(tx, role)), ...memberChanges(members) };
    record("add-role", { object: role, after });
    return role;
  });
}

/** Resolves to whether anything changed. */
export async function updateRole(ctx: Context, actor: Actor, id: string, patch: RolePatch): Promise<boolean> {
  const { userIds, groupIds, includedRoleIds, ...settings } = patch;
  return change(ctx, actor, async (tx, record) => {
    const before = await withDetails(tx, await lockRole(ctx, actor, tx, id, "update"));
    const fields = edits(before, settings);
    const included = await setLinks(tx, inclusion, before, includedRoleIds);
    if (included?.added.length) await checkDepth(tx, before);
    const members = await setLinks(tx, membership, before, userIds);
    const groups = await setLinks(tx, memberGroups, before, groupIds);
    if (!fields && !groups && !included && !members) return false;

    const update = tx
      .update(roles)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(roles.id, id));
    const role = only(await onViolation(update.returning(), conflicts));
    const after = { ...audited(await withDetails(tx, role)), ...memberChanges(members) };
    record("update-role", { object: role, before: audited(before), after });
    return true;
  });
}

/** Also takes the role out of the permissions and roles that name it, with an event about each. */
export async function deleteRole(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const role = await withDetails(tx, await lockRole(ctx, actor, tx, id, "delete"));
    const granted = await tx
      .select({ id: permissions.id, orgId: permissions.orgId, name: permissions.name })
      .from(permissionRoles)
      .innerJoin(permissions, eq(permissions.id, permissionRoles.permissionId))
      .where(eq(permissionRoles.roleId, id));
    await tx.delete(roles).where(eq(roles.id, id));

    const loss = { before: {}, after: { removedRoles: [role.name] } };
    for (const object of granted) record("update-permission", { object, ...loss });
    for (const other of role.includedIn) {
      if (other.id !== id) record("update-role", { object: { ...other, orgId: role.orgId }, ...loss });
    }
    record("delete-role", { object: role, before: { ...audited(role), memberCount: role.memberCount } });
  });
}
