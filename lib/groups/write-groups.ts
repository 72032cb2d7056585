import { eq } from "drizzle-orm";
import { groups, type Group } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { checkParent, unknownParent } from "./check-parent";
import { lockGroup, writtenGroup, type GroupDetails } from "./read-groups";
import type { GroupPatch, NewGroup } from "./schemas";
import { readUses } from "./uses";

const conflicts = {
  groups_name: () => new Refusal("group.name_taken", { field: "name" }),
  groups_parent: unknownParent,
  groups_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

function audited({ parentId, hasSubgroups, memberCount, ...group }: GroupDetails): object {
  return group;
}

export async function createGroup(ctx: Context, actor: Actor, input: NewGroup): Promise<Group> {
  authorize(ctx, actor, input.orgId, "group", "create");
  return change(ctx, actor, async (tx, record) => {
    if (input.parentId) await checkParent(tx, input, input.parentId);
    const group = only(await onViolation(tx.insert(groups).values(input).returning(), conflicts));
    const after = await writtenGroup(tx, group.id);
    record("add-group", { object: group, after: audited(after) });
    return group;
  });
}

/** Resolves to whether anything changed. */
export async function updateGroup(ctx: Context, actor: Actor, id: string, patch: GroupPatch): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lockGroup(ctx, actor, tx, id, "update");
    const fields = edits(before, patch);
    if (!fields) return false;
    if (fields.parentId) await checkParent(tx, before, fields.parentId);

    const update = tx
      .update(groups)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(groups.id, id));
    await onViolation(update, conflicts);
    const after = await writtenGroup(tx, id);
    record("update-group", { object: after, before: audited(before), after: audited(after) });
    return true;
  });
}

/** Also takes the group out of the roles, permissions and applications that name it, with an event about each. */
export async function deleteGroup(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const group = await lockGroup(ctx, actor, tx, id, "delete");
    const uses = await readUses(tx, id);
    await onViolation(tx.delete(groups).where(eq(groups.id, id)), {
      groups_parent: () => new Refusal("group.has_subgroups"),
    });

    const loss = { before: {}, after: { removedGroups: [group.name] } };
    for (const { kind, ...use } of uses) record(`update-${kind}`, { object: { ...use, orgId: group.orgId }, ...loss });
    record("delete-group", { object: group, before: { ...audited(group), memberCount: group.memberCount } });
  });
}
