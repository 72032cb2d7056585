import { sql, type SQL } from "drizzle-orm";
import { partFacts } from "./kinds";

export type Columns = Record<string, unknown>;

/** A row of the queries below. */
export interface ChangedFact {
  kind: string;
  ownerId: string;
  key: string;
  before: Columns | null;
  after: Columns | null;
}

/** The facts that differ between two revisions. It reads only those that began or ended between them. */
export function changedFacts(orgId: string, earlier: number, later: number): SQL {
  return sql`select kind, owner_id as "ownerId", key, ended.value as before, begun.value as after from (
      select * from policy_facts
      where org_id = ${orgId} and until > ${earlier} and until <= ${later} and since <= ${earlier}
    ) ended full join (
      select * from policy_facts
      where org_id = ${orgId} and since > ${earlier} and since <= ${later} and (until is null or until > ${later})
    ) begun using (kind, owner_id, key)
    where ended.value is distinct from begun.value`;
}

const userLinks = partFacts.filter(({ target }) => target === "user").map(({ name }) => name);

function ofDeletedUser(orgId: string): SQL {
  return sql`(kind in ${userLinks} and not exists (select from users u where u.id = key and u.org_id = ${orgId}))`;
}

/** What a restore changes: all that differs, but for deleted users and what files own. */
export function restoredFacts(orgId: string, revision: number, head: number): SQL {
  return sql`select kind, "ownerId", key, after as before, before as after
    from (${changedFacts(orgId, revision, head)}) fact
    where not ${ofDeletedUser(orgId)}
      and not coalesce(before @> '{"static": true}' or after @> '{"static": true}', false)`;
}

/** Counts the users who had a group, role or permission at `revision`, and have been deleted since. */
export function deletedUserCount(orgId: string, revision: number, head: number): SQL {
  return sql`select count(distinct key)::int as count from (${changedFacts(orgId, revision, head)}) fact
    where ${ofDeletedUser(orgId)}`;
}
