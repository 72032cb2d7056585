import { and, eq, inArray } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { roleMembers, users, type Role } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { addLinks, readLinks, removeLinks, type Link, type LinkChanges } from "./links";
import { authorizedRole, lockRole } from "./read-roles";
import type { Reference } from "./schemas";

export const membership: Link = {
  table: roleMembers,
  from: roleMembers.roleId,
  to: roleMembers.userId,
  target: users,
  field: "userIds",
};

export interface Member {
  id: string;
  name: string;
  displayName: string;
  email: string | null;
  disabled: boolean;
}

/** What an event says of a membership, which may be far too long to copy. */
export function memberChanges({ added = [], removed = [] }: Partial<LinkChanges> = {}): object {
  return { ...(added.length > 0 && { addedMembers: added }), ...(removed.length > 0 && { removedMembers: removed }) };
}

export async function listMembers(ctx: Context, actor: Actor, roleId: string, query: ListQuery): Promise<Page<Member>> {
  const { orgId } = await authorizedRole(ctx, actor, roleId, "read");
  authorize(ctx, actor, orgId, "user", "read");
  return readMembers(ctx.db, membership, roleId, query);
}

/** A page of the users that a role or a group is linked to. */
export function readMembers(
  db: Database,
  { table, from, to }: Link,
  ownerId: string,
  query: ListQuery,
): Promise<Page<Member>> {
  const { id, name, displayName, email, disabled, createdAt } = users;
  const members = db.select({ id: to }).from(table).where(eq(from, ownerId));
  const where = and(inArray(id, members), matching(query, { name, displayName, email }));
  const select = db.select({ id, name, displayName, email, disabled }).from(users).$dynamic();
  const listing = { table: users, where, sort: { name, email }, newest: createdAt };
  return readPage(db, select, listing, { ...query, sort: query.sort ?? "name" });
}

/** Resolves to the names of those who were not members already. */
export async function addMembers(ctx: Context, actor: Actor, roleId: string, userIds: string[]): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const role = await lockRole(ctx, actor, tx, roleId, "update");
    const added = await addLinks(tx, membership, role, userIds);
    if (added.length > 0) record("update-role", { object: role, before: {}, after: memberChanges({ added }) });
    return added;
  });
}

/** Resolves to the names of those who were members. */
export async function removeMembers(ctx: Context, actor: Actor, roleId: string, userIds: string[]): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const role = await lockRole(ctx, actor, tx, roleId, "update");
    const removed = await removeLinks(tx, membership, role, among(roleMembers.userId, userIds));
    if (removed.length > 0) record("update-role", { object: role, before: {}, after: memberChanges({ removed }) });
    return removed;
  });
}

/** Every direct member of each role, for callers that must show whole lists. */
export async function allMembers(
  ctx: Context,
  actor: Actor,
  of: readonly Role[],
): Promise<(roleId: string) => Reference[]> {
  for (const orgId of new Set(of.map((role) => role.orgId))) authorize(ctx, actor, orgId, "role", "read");
  return readLinks(
    ctx.db,
    membership,
    of.map(({ id }) => id),
  );
}
