import { sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applications } from "@/db/schema";
import { groupLink, roleLink } from "@/lib/applications/requirements";
import type { Reference } from "@/lib/roles/schemas";

/** An application, and the groups and roles that it would no longer let in. */
export interface LostAdmission extends Reference {
  removedGroups: string[];
  removedRoles: string[];
}

/** History keeps nothing about applications, so a group or role that `facts` delete leaves their lists for good. */
export async function lostAdmissions(db: Database, orgId: string, facts: SQL): Promise<LostAdmission[]> {
  const [groups, roles] = [groupLink, roleLink].map(
    ({ table, from, to, target }) => sql`array(
      select ${target.name} from ${table} join ${target} on ${target.id} = ${to}
      where ${from} = ${applications.id} and ${to} in (select id from deleted) order by 1)`,
  );
  const { rows } = await db.execute<Pick<LostAdmission, keyof LostAdmission>>(sql`
    with deleted as (select "ownerId" as id from (${facts}) fact where kind in ('group', 'role') and after is null)
    select * from (
      select id, name, ${groups} as "removedGroups", ${roles} as "removedRoles" from ${applications}
      where org_id = ${orgId}
    ) lost where cardinality("removedGroups" || "removedRoles") > 0 order by name`);
  return rows;
}
