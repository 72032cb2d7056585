import pg from "pg";
import type { Header } from "./format";

export type Table = Header["tables"][number];

/** From the catalogue and not our schema, so that no table can be forgotten, and an older database is read as it is. */
export async function listTables(client: pg.ClientBase): Promise<Table[]> {
  const { rows } = await client.query<Table>(`
    select relname as name, array_agg(attname::text order by attnum) as columns
    from pg_class join pg_attribute on attrelid = pg_class.oid
    where relnamespace = 'public'::regnamespace and relkind = 'r'
      and attnum > 0 and not attisdropped and attgenerated = ''
    group by relname
    order by relname`);
  return rows;
}

export const qualified = (name: string): string => `public.${pg.escapeIdentifier(name)}`;

/** As COPY names a table. */
export function withColumns({ name, columns }: Table): string {
  return `${qualified(name)} (${columns.map((column) => pg.escapeIdentifier(column)).join(", ")})`;
}

/** Whatever the server's defaults, values are written so that they read back the same, and nothing times out. */
export const copySettings = `
  set datestyle = iso;
  set timezone = utc;
  set extra_float_digits = 3;
  set statement_timeout = 0;
  set idle_in_transaction_session_timeout = 0`;
