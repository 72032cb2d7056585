import { sql } from "drizzle-orm";
import { toCamelCase } from "drizzle-orm/casing";
import type { Database } from "@/db/connect";
import type { RecordEvent } from "@/lib/changes/change";
import { recordMove } from "@/lib/groups/members";
import type { ChangedFact, Columns } from "./changed-facts";
import type { NameOf } from "./describe-facts";
import { factKind, membershipFacts, ruleFacts } from "./kinds";
import { readNames } from "./read-difference";
import type { ObjectKind } from "./schemas";

export interface Edited {
  kind: ObjectKind;
  id: string;
}

/**
 * Records the events that the same edits would have had if made by hand, from the temporary table `restoring`. Nodes,
 * webhooks and the history itself learn of a restore through them. Resolves to the objects that were edited and stay.
 */
export async function announceRestore(tx: Database, record: RecordEvent, orgId: string): Promise<Edited[]> {
  const { rows } = await tx.execute<Pick<ChangedFact, keyof ChangedFact>>(
    sql`select * from restoring where kind <> ${ruleFacts.name} order by key <> ''`,
  );
  const nameOf = await readNames(tx, orgId, rows);
  const memberships = rows.filter(({ kind }) => kind === membershipFacts.name);
  for (const [id, facts] of gather(memberships, ({ key }) => key)) {
    const { added, removed } = linkChanges(facts, ({ ownerId }) => nameOf(ownerId));
    recordMove(record, { id, orgId, name: nameOf(id) }, added, removed);
  }
  await announceRules(tx, record, orgId);
  const others = rows.filter(({ kind }) => kind !== membershipFacts.name);
  return [...gather(others, ({ ownerId }) => ownerId).values()].flatMap((facts) =>
    announceObject(record, orgId, facts, nameOf),
  );
}

type Facts = [ChangedFact, ...ChangedFact[]];

function gather(facts: ChangedFact[], by: (fact: ChangedFact) => string): Map<string, Facts> {
  const gathered = new Map<string, Facts>();
  for (const fact of facts) if (!gathered.get(by(fact))?.push(fact)) gathered.set(by(fact), [fact]);
  return gathered;
}

function linkChanges(facts: ChangedFact[], name: (fact: ChangedFact) => string): Record<"added" | "removed", string[]> {
  return {
    added: facts.filter(({ after }) => after).map(name),
    removed: facts.filter(({ after }) => !after).map(name),
  };
}

/** The object's own fact, if it has one, comes first. */
function announceObject(record: RecordEvent, orgId: string, facts: Facts, nameOf: NameOf): Edited[] {
  const [{ ownerId: id, ...first }] = facts;
  const kind = factKind(first.kind).owner;
  const own = first.kind === kind ? first : { before: {}, after: {} };
  const [before, after] = [fieldsOf(own.before), fieldsOf(own.after)];
  const name = (after ?? before)?.name;
  const object = { id, orgId, name: typeof name === "string" ? name : nameOf(id) };
  const noun = kind === "rule-set" ? "enforcer" : kind;
  if (!after) {
    record(`delete-${noun}`, { object, before });
    return [];
  }
  for (const [label, links] of gather(facts, (fact) => factKind(fact.kind).label ?? "")) {
    if (label === "") continue;
    for (const [verb, names] of Object.entries(linkChanges(links, ({ key }) => nameOf(key)))) {
      if (names.length > 0) after[toCamelCase(`${verb} ${label}`)] = names;
    }
  }
  record(before ? `update-${noun}` : `add-${noun}`, { object, before, after });
  return [{ kind, id }];
}

function fieldsOf(columns: Columns | null): Columns | undefined {
  if (!columns) return undefined;
  return Object.fromEntries(Object.entries(columns).map(([column, value]) => [toCamelCase(column), value]));
}

async function announceRules(tx: Database, record: RecordEvent, orgId: string): Promise<void> {
  const { rows } = await tx.execute<{ id: string; name: string; added: number; removed: number }>(sql`
    select s.id, s.name, count(after)::int as added, count(before)::int as removed
    from restoring join rule_sets s on s.id = "ownerId" where kind = ${ruleFacts.name} group by s.id`);
  for (const { id, name, ...counts } of rows) {
    record("import-policies", { object: { id, orgId, name }, after: { mode: "restore", ...counts } });
  }
}
