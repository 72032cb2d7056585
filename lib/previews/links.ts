import { sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";

/** `to` from each row of a table whose `from` is one of these. */
export async function follow(db: Database, from: PgColumn, to: PgColumn, ids: readonly string[]): Promise<string[]> {
  if (ids.length === 0) return [];
  const rows = await db
    .selectDistinct({ id: sql<string>`${to}` })
    .from(from.table)
    .where(among(from, ids));
  return rows.map(({ id }) => id);
}

/** These ids, and all that any number of links lead to. */
export async function followAll(db: Database, from: PgColumn, to: PgColumn, ids: readonly string[]): Promise<string[]> {
  const found = new Set(ids);
  for (let level = [...found]; level.length > 0;) {
    level = (await follow(db, from, to, level)).filter((id) => !found.has(id));
    for (const id of level) found.add(id);
  }
  return [...found];
}
