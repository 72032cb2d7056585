import { eq, sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { groups } from "@/db/schema";
import type { RecordedEvent } from "@/lib/changes/change";
import { events, type EventName } from "@/lib/changes/events";
import { only } from "@/lib/database-errors";
import { fingerprint } from "@/lib/rules/stored-rules";
import type { RecordedRule } from "@/lib/rules/write-rules";
import { factKinds, membershipFacts, omittedColumns, ruleFacts, type FactKind } from "./kinds";

/** The rows of one kind that have one of `owners` and one of `keys`. A list that is left out matches any. */
interface Scope {
  kind: FactKind;
  owners?: string[];
  keys?: string[];
}

/**
 * Brings the history up to date with the rows that the events may have changed, and resolves to how many had. The
 * caller holds the organization's head. Rows are compared inside PostgreSQL, since an import can bring millions.
 */
export async function recordFacts(
  tx: Database,
  orgId: string,
  revision: number,
  recorded: RecordedEvent[],
): Promise<number> {
  const scopes = [...scopesOf(recorded), ...ruleScopes(recorded), ...(await importScopes(tx, orgId, recorded))];
  let size = 0;
  // One at a time: scopes can overlap, and a later one then finds the work done.
  for (const scope of scopes) {
    if (scope.owners?.length === 0 || scope.keys?.length === 0) continue;
    size += only((await tx.execute<{ size: number }>(catchUp(orgId, revision, scope))).rows).size;
  }
  return size;
}

function idsOf(recorded: RecordedEvent[], matches: (event: EventName) => boolean): string[] {
  return [...new Set(recorded.filter(({ event }) => matches(event)).map(({ object }) => object.id))];
}

function scopesOf(recorded: RecordedEvent[]): Scope[] {
  return factKinds
    .filter((kind) => kind !== ruleFacts)
    .flatMap((kind) => {
      // A link goes with its target. A membership is also announced as an event about the user.
      const aboutTarget = (event: EventName): boolean =>
        events[event].object === kind.target && (kind === membershipFacts || event.startsWith("delete-"));
      return [
        { kind, owners: idsOf(recorded, (event) => events[event].object === kind.owner) },
        { kind, keys: idsOf(recorded, aboutTarget) },
      ];
    });
}

function ruleScopes(recorded: RecordedEvent[]): Scope[] {
  const edits = recorded.filter(({ event }) => events[event].object === "rule-set");
  const keys = edits
    .flatMap(({ before = {}, after = {} }): Partial<RecordedRule>[] => [before, after])
    .flatMap(({ rule }) => (rule ? fingerprint({ ptype: rule[0], values: rule.slice(1) }) : []));
  return [
    { kind: ruleFacts, owners: idsOf(edits, () => true), keys },
    { kind: ruleFacts, owners: idsOf(edits, (event) => event === "import-policies" || event === "delete-enforcer") },
  ];
}

/** An import of users has no event for each membership. */
async function importScopes(tx: Database, orgId: string, recorded: RecordedEvent[]): Promise<Scope[]> {
  if (!recorded.some(({ event }) => event === "import-init-data")) return [];
  const rows = await tx.select({ id: groups.id }).from(groups).where(eq(groups.orgId, orgId));
  return [{ kind: membershipFacts, owners: rows.map(({ id }) => id) }];
}

function catchUp(orgId: string, revision: number, { kind, owners, keys }: Scope): SQL {
  const oneOf = (column: SQL, values?: string[]): SQL =>
    values ? sql`${column} = any(${sql.param(values)}::text[])` : sql`true`;
  const inScope = (owner: SQL, key: SQL): SQL => sql`${oneOf(owner, owners)} and ${oneOf(key, keys)}`;
  const owner = sql`${sql.identifier(kind.ownerColumn)}`;
  const key = kind.keyColumn ? sql`${sql.identifier(kind.keyColumn)}` : sql`''::text`;
  // Their file is the history of static rules.
  const kept = kind === ruleFacts ? sql`not static` : sql`true`;
  return sql`with differing as (
      select owner_id, key, stored.value, known.place from (
        select ${owner} as owner_id, ${key} as key, to_jsonb(t) - ${sql.param(omittedColumns(kind))}::text[] as value
        from ${kind.table} t where ${inScope(owner, key)} and ${kept}
      ) stored full join (
        select owner_id, key, value, ctid as place from policy_facts
        where kind = ${kind.name} and until is null and ${inScope(sql`owner_id`, sql`key`)}
      ) known using (owner_id, key)
      where stored.value is distinct from known.value
    ), ended as (
      update policy_facts set until = ${revision}
      where ctid = any(array(select place from differing where place is not null))
    ), begun as (
      insert into policy_facts (org_id, kind, owner_id, key, value, since)
      select ${orgId}, ${kind.name}, owner_id, key, value, ${revision} from differing where value is not null
    )
    select count(*)::int as size from differing`;
}
