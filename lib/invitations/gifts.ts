import { and, eq, inArray } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { groupMembers, groups, invitationGroups, invitationRoles, roleMembers, roles, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { can } from "@/lib/access/authorize";
import type { RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { recordMove } from "@/lib/groups/members";
import { Refusal } from "@/lib/refusal";
import { names, type Link } from "@/lib/roles/links";
import { memberChanges } from "@/lib/roles/members";
import type { Reference } from "@/lib/roles/schemas";

// The groups and roles that an invitation gives.

export const givenGroups: Link = {
  table: invitationGroups,
  from: invitationGroups.invitationId,
  to: invitationGroups.groupId,
  target: groups,
  field: "groupIds",
};

export const givenRoles: Link = {
  table: invitationRoles,
  from: invitationRoles.invitationId,
  to: invitationRoles.roleId,
  target: roles,
  field: "roleIds",
};

export interface Gifts {
  orgId: string;
  groups: Reference[];
  roles: Reference[];
}

/** Whoever can edit an invitation, send it or read its code can use it, so each takes the right to assign its gifts. */
export function mayHandOut(ctx: Context, actor: Actor, gifts: Gifts): boolean {
  return (
    can(ctx, actor, gifts.orgId, "invitation", "update") &&
    (gifts.groups.length === 0 || can(ctx, actor, gifts.orgId, "group", "update")) &&
    (gifts.roles.length === 0 || can(ctx, actor, gifts.orgId, "role", "update"))
  );
}

export function authorizeGifts(ctx: Context, actor: Actor, gifts: Gifts): void {
  if (!mayHandOut(ctx, actor, gifts)) throw new Refusal("invitation.outranked");
}

/** Gives a new user what the invitation holds now. A group or role that is being deleted is waited for, and left out. */
export async function giveGifts(tx: Database, record: RecordEvent, invitationId: string, user: User): Promise<void> {
  function hold({ table, from, to, target }: Link) {
    const given = tx.select({ id: to }).from(table).where(eq(from, invitationId));
    return tx
      .select({ id: target.id, orgId: target.orgId, name: target.name })
      .from(target)
      .where(and(eq(target.orgId, user.orgId), inArray(target.id, given)))
      .orderBy(target.name)
      .for("key share");
  }

  const joined = await hold(givenGroups);
  if (joined.length > 0) {
    await tx.insert(groupMembers).values(joined.map(({ id }) => ({ groupId: id, userId: user.id })));
    recordMove(record, user, names(joined), []);
  }
  for (const role of await hold(givenRoles)) {
    await tx.insert(roleMembers).values({ roleId: role.id, userId: user.id });
    record("update-role", { object: role, before: {}, after: memberChanges({ added: [user.name] }) });
  }
}
