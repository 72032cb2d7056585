import { and, eq, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { groupMembers, groups, users, type Group } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow } from "@/lib/access/authorize";
import { change, type EventDetails, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";
import { holdTargets, names, readLinks, type Link } from "@/lib/roles/links";
import { readMembers, type Member } from "@/lib/roles/members";
import type { Reference } from "@/lib/roles/schemas";
import { getGroup, lockGroup } from "./read-groups";

const { groupId, userId } = groupMembers;
const usersOfGroup: Link = { table: groupMembers, from: groupId, to: userId, target: users, field: "userIds" };
const groupsOfMember: Link = { table: groupMembers, from: userId, to: groupId, target: groups, field: "groupIds" };

type Who = EventDetails["object"];

/** A membership is an event about the user, as in Casdoor. Policy revisions are derived from these two fields. */
export function recordMove(record: RecordEvent, { id, orgId, name }: Who, added: string[], removed: string[]): void {
  const after = {
    ...(added.length > 0 && { addedGroups: added }),
    ...(removed.length > 0 && { removedGroups: removed }),
  };
  record("update-user", { object: { id, orgId, name }, before: {}, after });
}

export async function listGroupMembers(
  ctx: Context,
  actor: Actor,
  id: string,
  query: ListQuery,
): Promise<Page<Member>> {
  const { orgId } = await getGroup(ctx, actor, id);
  authorize(ctx, actor, orgId, "user", "read");
  return readMembers(ctx.db, usersOfGroup, id, query);
}

/** Every member of each group, for callers that must show whole lists. */
export async function allGroupMembers(
  ctx: Context,
  actor: Actor,
  of: readonly Group[],
): Promise<(groupId: string) => Reference[]> {
  for (const orgId of new Set(of.map((group) => group.orgId))) authorize(ctx, actor, orgId, "group", "read");
  return readLinks(
    ctx.db,
    usersOfGroup,
    of.map(({ id }) => id),
  );
}

/** A user's groups by name, disabled ones included. */
export async function groupsOfUser(ctx: Context, actor: Actor, id: string): Promise<Group[]> {
  const [user] = await ctx.db.select({ orgId: users.orgId }).from(users).where(eq(users.id, id));
  authorizeRow(ctx, actor, user, "group", "read", () => new Refusal("user.not_found"));
  const rows = await ctx.db
    .select({ group: groups })
    .from(groupMembers)
    .innerJoin(groups, eq(groups.id, groupId))
    .where(eq(userId, id))
    .orderBy(groups.name);
  return rows.map(({ group }) => group);
}

/** Resolves to the names of those who were not members already. */
export async function addGroupMembers(ctx: Context, actor: Actor, id: string, userIds: string[]): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const group = await lockGroup(ctx, actor, tx, id, "update");
    const chosen = await holdTargets(tx, usersOfGroup, group.orgId, userIds);
    const inserted = await tx
      .insert(groupMembers)
      .select(sql`select ${id}, unnest(${sql.param(userIds)}::text[]), null`)
      .onConflictDoNothing()
      .returning({ userId });
    const addedIds = new Set(inserted.map((row) => row.userId));
    const added = chosen.filter((user) => addedIds.has(user.id));
    for (const user of added) recordMove(record, { ...user, orgId: group.orgId }, [group.name], []);
    return names(added);
  });
}

/** Resolves to the names of those who were members. */
export async function removeGroupMembers(ctx: Context, actor: Actor, id: string, userIds: string[]): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const group = await lockGroup(ctx, actor, tx, id, "update");
    const rows = await tx
      .delete(groupMembers)
      .where(and(eq(groupId, id), among(userId, userIds)))
      .returning({ userId });
    const removed = await tx
      .select({ id: users.id, orgId: users.orgId, name: users.name })
      .from(users)
      .where(
        among(
          users.id,
          rows.map((row) => row.userId),
        ),
      )
      .orderBy(users.name);
    for (const user of removed) recordMove(record, user, [], [group.name]);
    return names(removed);
  });
}

/**
 * Makes `ids` the user's only groups, and resolves to whether that changed anything. Only a change needs the right to
 * edit groups, so that whoever manages users can write back a user as they read it.
 */
export async function setGroupsOf(
  ctx: Context,
  actor: Actor,
  tx: Database,
  record: RecordEvent,
  user: Who,
  ids: readonly string[],
): Promise<boolean> {
  const held = (await readLinks(tx, groupsOfMember, [user.id]))(user.id);
  const wanted = await holdTargets(tx, groupsOfMember, user.orgId, ids);
  const added = wanted.filter((group) => !held.some(({ id }) => id === group.id));
  const removed = held.filter(({ id }) => !ids.includes(id));
  if (added.length + removed.length === 0) return false;

  authorize(ctx, actor, user.orgId, "group", "update");
  const rows = added.map(({ id }) => ({ groupId: id, userId: user.id }));
  if (rows.length > 0) await tx.insert(groupMembers).values(rows).onConflictDoNothing();
  await tx.delete(groupMembers).where(
    and(
      eq(userId, user.id),
      among(
        groupId,
        removed.map(({ id }) => id),
      ),
    ),
  );
  recordMove(record, user, names(added), names(removed));
  return true;
}
