import { and, eq, getTableName, not, sql, type SQL } from "drizzle-orm";
import type { PgColumn, PgTable } from "drizzle-orm/pg-core";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import type { groups, roles, users } from "@/db/schema";
import { Refusal } from "@/lib/refusal";
import type { Reference } from "./schemas";

/** A table of two columns, `from` then `to`, that ties an object to users, groups or roles. */
export interface Link {
  table: PgTable;
  from: PgColumn;
  to: PgColumn;
  target: typeof users | typeof groups | typeof roles;
  /** The input field that holds the ids. */
  field: string;
}

interface Owner {
  id: string;
  orgId: string;
}

/** What each owner is linked to, by name. */
export async function readLinks(
  db: Database,
  { table, from, to, target }: Link,
  ownerIds: readonly string[],
): Promise<(ownerId: string) => Reference[]> {
  const rows = await db
    .select({ ownerId: sql<string>`${from}`, id: target.id, name: target.name })
    .from(table)
    .innerJoin(target, eq(target.id, to))
    .where(among(from, ownerIds))
    .orderBy(target.name);
  const linked = new Map(ownerIds.map((id) => [id, [] as Reference[]]));
  for (const { ownerId, ...reference } of rows) linked.get(ownerId)?.push(reference);
  return (ownerId) => linked.get(ownerId) ?? [];
}

/** Keeps what is about to be linked from being deleted. Refuses an id from outside the organization. */
export async function holdTargets(
  tx: Database,
  { target, field }: Link,
  orgId: string,
  ids: readonly string[],
): Promise<Reference[]> {
  const found = await tx
    .select({ id: target.id, name: target.name })
    .from(target)
    .where(and(eq(target.orgId, orgId), among(target.id, ids)))
    .orderBy(target.name)
    .for("key share");
  if (found.length < new Set(ids).size) {
    const message = `One of the chosen ${getTableName(target)} was deleted, or is not in this organization. Choose again.`;
    throw new Refusal("reference.unknown", { field, message });
  }
  return found;
}

/** Resolves to the names that were not linked before. */
export async function addLinks(tx: Database, link: Link, owner: Owner, ids: readonly string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const { table, to } = link;
  const found = await holdTargets(tx, link, owner.orgId, ids);
  const inserted = await tx
    .insert(table)
    .select(sql`select ${owner.id}, unnest(${sql.param(ids)}::text[])`)
    .onConflictDoNothing()
    .returning({ id: to });
  const added = new Set(inserted.map(({ id }) => id));
  return found.filter(({ id }) => added.has(id)).map(({ name }) => name);
}

/** Resolves to the names that were linked before. */
export async function removeLinks(tx: Database, link: Link, owner: Owner, which: SQL): Promise<string[]> {
  const { table, from, to, target } = link;
  const removed = await tx
    .delete(table)
    .where(and(eq(from, owner.id), which))
    .returning({ id: sql<string>`${to}` });
  if (removed.length === 0) return [];
  const ids = removed.map(({ id }) => id);
  const rows = await tx.select({ name: target.name }).from(target).where(among(target.id, ids)).orderBy(target.name);
  return rows.map(({ name }) => name);
}

export interface LinkChanges {
  added: string[];
  removed: string[];
}

/** Makes `ids` the owner's only links. Resolves to nothing when they were already, or when no ids are given. */
export async function setLinks(
  tx: Database,
  link: Link,
  owner: Owner,
  ids: readonly string[] | undefined,
): Promise<LinkChanges | undefined> {
  if (!ids) return undefined;
  const added = await addLinks(tx, link, owner, ids);
  const removed = await removeLinks(tx, link, owner, not(among(link.to, ids)));
  return added.length + removed.length > 0 ? { added, removed } : undefined;
}

export function names(references: readonly Reference[]): string[] {
  return references.map(({ name }) => name);
}
