import { sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import type { ChangedFact } from "./changed-facts";
import { describeFacts, REFERENCES, type NameOf } from "./describe-facts";
import { factKind, objectKinds } from "./kinds";
import type { Difference } from "./schemas";

/** Describes up to `limit` rows of a query from changed-facts.ts, objects before their members and rules. */
export async function readDifference(db: Database, orgId: string, changed: SQL, limit: number): Promise<Difference> {
  const { rows } = await db.execute<Pick<ChangedFact, keyof ChangedFact> & { total: number }>(sql`
    select *, count(*) over ()::int as total from (${changed}) fact
    order by key <> '', kind, "ownerId", coalesce(after, before) -> 'id', key limit ${limit}`);
  const objects = rows.length > 0 ? describeFacts(rows, await readNames(db, orgId, rows)) : [];
  return { objects, unlisted: (rows[0]?.total ?? 0) - rows.length };
}

/** Each object's latest name. Users are not among the facts, so a deleted one has none. */
export async function readNames(db: Database, orgId: string, facts: ChangedFact[]): Promise<NameOf> {
  const mentioned = facts.flatMap(({ kind, ownerId, key, before, after }) => [
    ownerId,
    factKind(kind).target && key,
    ...REFERENCES.flatMap((column) => [before?.[column], after?.[column]]),
  ]);
  const ids = sql.param([...new Set(mentioned.filter((id) => typeof id === "string"))]);
  const { rows } = await db.execute<{ id: string; name: string }>(sql`
    select id, name from users where id = any(${ids}::text[]) and org_id = ${orgId}
    union all (
      select distinct on (owner_id) owner_id, value ->> 'name' from policy_facts
      where owner_id = any(${ids}::text[]) and kind in ${objectKinds} order by owner_id, since desc
    )`);
  const names = new Map(rows.map(({ id, name }) => [id, name]));
  return (id) => names.get(id) ?? "(deleted user)";
}
