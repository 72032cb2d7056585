import { sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { objectFacts, objectTables, partFacts, valueColumns, type FactKind } from "./kinds";

/** Makes the policy's tables hold the `after` of each row of the temporary table `restoring`, which has these kinds. */
export async function writeBack(tx: Database, orgId: string, at: Date, kinds: Set<string>): Promise<void> {
  const objects = objectFacts.filter(({ name }) => kinds.has(name));
  const parts = partFacts.filter(({ name }) => kinds.has(name));
  const statements = [
    ...objects.map(releaseNames),
    ...parts.map(deleteParts),
    ...objects.map((kind) => putObjects(kind, orgId, at)),
    ...objects.toReversed().map(deleteObjects),
    ...parts.map(insertParts),
  ];
  for (const statement of statements) await tx.execute(statement);
}

function list(columns: string[], prefix = ""): SQL {
  return sql.join(
    columns.map((column) => sql`${sql.raw(prefix)}${sql.identifier(column)}`),
    sql`, `,
  );
}

/** Unique indexes are checked row by row, and two objects may have traded names, or two rule sets adapters. */
function releaseNames({ name, table }: FactKind): SQL {
  return sql`update ${table} set name = '/' || id ${name === "rule-set" ? sql`, adapter_id = null` : sql``}
    where id in (select "ownerId" from restoring where kind = ${name})`;
}

function putObjects(kind: FactKind, orgId: string, at: Date): SQL {
  const columns = valueColumns(kind);
  return sql`insert into ${kind.table} (id, org_id, created_at, updated_at, ${list(columns)})
    select "ownerId", ${orgId}, ${at}, ${at}, ${list(columns, "old.")}
    from restoring, jsonb_populate_record(null::${kind.table}, after) old
    where kind = ${kind.name} and after is not null
    on conflict (id) do update set (${list(columns)}) = row(${list(columns, "excluded.")})`;
}

function deleteObjects({ name, table }: FactKind): SQL {
  return sql`delete from ${table} where id in (select "ownerId" from restoring where kind = ${name} and after is null)`;
}

function deleteParts({ name, table, ownerColumn, keyColumn = "" }: FactKind): SQL {
  return sql`delete from ${table} where (${list([ownerColumn, keyColumn])}) in
    (select "ownerId", key from restoring where kind = ${name} and before is not null)`;
}

/** A rule gets its old id, and so its old place. One that a file has taken over, or whose static set is gone, is left. */
function insertParts(kind: FactKind): SQL {
  const { name, table, owner, ownerColumn, keyColumn = "" } = kind;
  const columns = valueColumns(kind);
  const values = columns.length > 0 ? sql`, ${list(columns, "old.")}` : sql``;
  return sql`insert into ${table} (${list([ownerColumn, keyColumn, ...columns])})
    select "ownerId", key ${values} from restoring, jsonb_populate_record(null::${table}, after) old
    where kind = ${name} and after is not null and "ownerId" in (select id from ${objectTables[owner]})
    on conflict do nothing`;
}
