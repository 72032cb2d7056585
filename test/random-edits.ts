// Random edits made through the real operations.
import { eq } from "drizzle-orm";
import fc from "fast-check";
import { groups, models, permissions, roles, users } from "@/db/schema";
import { system } from "@/lib/access/actor";
import { addGroupMembers, removeGroupMembers } from "@/lib/groups/members";
import { createGroup, deleteGroup, updateGroup } from "@/lib/groups/write-groups";
import { updateOrganization } from "@/lib/organizations/write-organizations";
import { createPermission, deletePermission, updatePermission } from "@/lib/permissions/write-permissions";
import { isRefusal } from "@/lib/refusal";
import { createRole, deleteRole, updateRole } from "@/lib/roles/write-roles";
import { createUser, deleteUser, updateUser } from "@/lib/users/write-users";
import { editModel } from "./policy";
import { MODEL_TEXTS, NAMES, RESOURCES, SCOPES } from "./random-policy";

/** The dice for so many edits. */
export function rollDice(seed, edits) {
  const dice = fc.array(fc.integer({ min: 0, max: 9999 }), { minLength: 80, maxLength: 80 });
  return fc.sample(dice, { seed, numRuns: edits, unbiased: true });
}

/** Chooses an edit of a `policyWorld()` that has a model. The result makes it, in the context it is given. */
export async function chooseEdit(w, dice) {
  const rolls = [...dice];
  const orgId = w.org.id;
  const pick = (list) => list[rolls.pop() % list.length];
  const some = (list) => list.filter(() => pick([true, false]));
  const idsOf = async (table) =>
    (await w.ctx.db.select().from(table).where(eq(table.orgId, orgId)).orderBy(table.name)).map(({ id }) => id);
  const [userIds, roleIds, permissionIds, modelIds] = await Promise.all([users, roles, permissions, models].map(idsOf));
  const groupIds = await idsOf(groups);
  const [name, mostly, scopes] = [pick(NAMES), pick([true, true, true, false]), pick([[], [], ["north"], SCOPES])];
  const members = { userIds: some(userIds), groupIds: some(groupIds) };
  const role = { ...members, includedRoleIds: some(roleIds), enabled: mostly, scopes };
  const grant = {
    ...{ ...members, roleIds: some(roleIds), resources: some(RESOURCES), scopes, enabled: mostly },
    userPatterns: pick([[], [], ["org/*"]]),
    groupPatterns: pick([[], [], [], ["*"]]),
    effect: pick(["allow", "allow", "allow", "deny"]),
    modelId: pick([null, null, ...modelIds]),
  };
  const on = (ids, operation, patch) => {
    const id = pick(ids);
    return async (ctx) => id && operation(ctx, system, id, patch);
  };
  const text = pick(MODEL_TEXTS);
  const orgName = pick(["acme", "apex"]);
  const twice = (step) => [step, step];

  return pick([
    ...twice((ctx) => createUser(ctx, system, { orgId, name, disabled: !mostly })),
    ...twice((ctx) => createRole(ctx, system, { orgId, name, ...role })),
    ...twice((ctx) => createPermission(ctx, system, { orgId, name, actions: ["read"], ...grant })),
    on(userIds, updateUser, { name }),
    on(userIds, updateUser, { disabled: !mostly }),
    on(userIds, deleteUser),
    on(userIds, updateUser, { groupIds: members.groupIds }),
    ...twice(async (ctx) => {
      const group = await createGroup(ctx, system, { orgId, name });
      await addGroupMembers(ctx, system, group.id, members.userIds);
    }),
    on(groupIds, updateGroup, { name, enabled: mostly }),
    on(groupIds, removeGroupMembers, members.userIds),
    on(groupIds, deleteGroup),
    on(roleIds, updateRole, { name }),
    on(roleIds, updateRole, role),
    on(roleIds, deleteRole),
    on(permissionIds, updatePermission, { name }),
    on(permissionIds, updatePermission, grant),
    on(permissionIds, deletePermission),
    on(modelIds, editModel, { text }),
    (ctx) => updateOrganization(ctx, system, orgId, { name: orgName }),
  ]);
}

/** Makes one random edit. One that is refused changes nothing. */
export async function randomEdit(w, dice) {
  const edit = await chooseEdit(w, dice);
  try {
    await edit(w.ctx);
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
}
