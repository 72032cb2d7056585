import { and, eq, getTableColumns, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { groupMembers, groups, type Group } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { matching, readPage } from "@/lib/lists/paging";
import type { ListQuery, Option, Page } from "@/lib/lists/schemas";
import { Refusal } from "@/lib/refusal";

export type { Group };

export interface GroupDetails extends Group {
  /** The parent's name. */
  parent: string | null;
  memberCount: number;
  hasSubgroups: boolean;
}

const missing = (): Refusal => new Refusal("group.not_found");

const details = {
  parent: sql<string | null>`(select above.name from ${groups} above where above.id = ${groups}.parent_id)`,
  memberCount: sql<number>`(select count(*)::int from ${groupMembers} member where member.group_id = ${groups}.id)`,
  hasSubgroups: sql<boolean>`exists (select from ${groups} below where below.parent_id = ${groups}.id)`,
};

const selectDetails = (db: Database) => db.select({ ...getTableColumns(groups), ...details }).from(groups);

/** Reads a group back within the transaction that wrote it. */
export async function writtenGroup(tx: Database, id: string): Promise<GroupDetails> {
  return only(await selectDetails(tx).where(eq(groups.id, id)));
}

export async function getGroup(ctx: Context, actor: Actor, id: string): Promise<GroupDetails> {
  const [group] = await selectDetails(ctx.db).where(eq(groups.id, id));
  return authorizeRow(ctx, actor, group, "group", "read", missing);
}

export async function getGroupByName(ctx: Context, actor: Actor, orgId: string, name: string): Promise<GroupDetails> {
  authorize(ctx, actor, orgId, "group", "read");
  const [group] = await selectDetails(ctx.db).where(and(eq(groups.orgId, orgId), eq(groups.name, name)));
  if (!group) throw missing();
  return group;
}

export async function listGroups(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<GroupDetails>> {
  authorize(ctx, actor, orgId, "group", "read");
  const { name, displayName, description, createdAt, updatedAt } = groups;
  const where = and(eq(groups.orgId, orgId), matching(query, { name, displayName, description }));
  const sort = { name, displayName, members: details.memberCount, createdAt, updatedAt };
  return readPage(ctx.db, selectDetails(ctx.db).$dynamic(), { table: groups, where, sort, newest: createdAt }, query);
}

export interface GroupNode extends GroupDetails {
  subgroups: GroupNode[];
}

/** The top groups, each holding its subgroups, by name. */
export async function groupTree(ctx: Context, actor: Actor, orgId: string): Promise<GroupNode[]> {
  authorize(ctx, actor, orgId, "group", "read");
  const rows = await selectDetails(ctx.db).where(eq(groups.orgId, orgId)).orderBy(groups.name);
  const nodes = new Map(rows.map((row): [string, GroupNode] => [row.id, { ...row, subgroups: [] }]));
  const top: GroupNode[] = [];
  for (const node of nodes.values()) (nodes.get(node.parentId ?? "")?.subgroups ?? top).push(node);
  return top;
}

export async function searchGroups(ctx: Context, actor: Actor, orgId: string, text: string): Promise<Option[]> {
  const { rows } = await listGroups(ctx, actor, orgId, { q: text, sort: "name", page: 1 });
  return rows.map(({ id, name, displayName, enabled }) => ({
    id,
    label: name,
    hint: enabled ? displayName : "Disabled",
  }));
}

/** Authorizes `action`, and holds the group until the transaction ends. */
export async function lockGroup(
  ctx: Context,
  actor: Actor,
  tx: Database,
  id: string,
  action: Action,
): Promise<GroupDetails> {
  const strength = action === "delete" ? "update" : "no key update";
  const [group] = await selectDetails(tx).where(eq(groups.id, id)).for(strength);
  return authorizeRow(ctx, actor, group, "group", action, missing);
}
