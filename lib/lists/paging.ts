import { asc, desc, ilike, or, sql, type SQL } from "drizzle-orm";
import type { PgColumn, PgSelect, PgTable } from "drizzle-orm/pg-core";
import type { Database } from "@/db/connect";
import { Refusal } from "@/lib/refusal";
import { PAGE_SIZE, type ListQuery, type Page } from "./schemas";

type Columns = Record<string, PgColumn | SQL>;

/** Rows where one of the columns contains the query's text. `%` and `_` are text too. */
export function matching({ q, field }: Pick<ListQuery, "q" | "field">, columns: Columns): SQL | undefined {
  if (q === "") return undefined;
  if (field !== undefined && !Object.hasOwn(columns, field)) {
    const message = `Cannot search by "${field}". Use one of: ${Object.keys(columns).join(", ")}.`;
    throw new Refusal("input.invalid", { field: "field", message });
  }
  const pattern = `%${q.replace(/[\\%_]/g, "\\$&")}%`;
  const searched = Object.entries(columns).filter(([name]) => field === undefined || name === field);
  return or(...searched.map(([, column]) => ilike(column, pattern)));
}

export interface Listing {
  table: PgTable & { id: PgColumn };
  where: SQL | undefined;
  /** The columns a query may sort by. */
  sort: Columns;
  /** Sorted by this, newest first, when the query names none of them. */
  newest: PgColumn | SQL;
  /** Counts only so many rows beyond the page. An exact count reads every match, which a huge table cannot afford. */
  countAhead?: number;
}

function countUpTo(db: Database, { table, where }: Listing, most: number): Promise<number> {
  return db.$count(sql`(select from ${table} where ${where ?? sql`true`} limit ${most}) as counted`);
}

/** One page of `select`, a `$dynamic()` query from the listing's table, with the count of all matches. */
export async function readPage<Select extends PgSelect>(
  db: Database,
  select: Select,
  listing: Listing,
  { page, pageSize = PAGE_SIZE, ...query }: ListQuery,
): Promise<Page<Awaited<Select>[number]>> {
  const { table, where, sort, newest, countAhead = Infinity } = listing;
  const most = (page - 1) * pageSize + Math.max(countAhead, 2 * pageSize);
  const chosen = query.sort !== undefined && Object.hasOwn(sort, query.sort) ? sort[query.sort] : undefined;
  const direction = (query.order ?? (chosen ? "asc" : "desc")) === "asc" ? asc : desc;
  const [rows, total] = await Promise.all([
    select
      .where(where)
      // The id breaks ties, so that no row shows on two pages.
      .orderBy(direction(chosen ?? newest), direction(table.id))
      .limit(pageSize)
      .offset((page - 1) * pageSize),
    most === Infinity ? db.$count(table, where) : countUpTo(db, listing, most + 1),
  ]);
  return total > most ? { rows, total: most, more: true, page, pageSize } : { rows, total, page, pageSize };
}
