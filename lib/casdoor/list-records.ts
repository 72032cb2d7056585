import type { Actor } from "@/lib/access/actor";
import { listAudit } from "@/lib/audit/read-audit";
import { auditFilter } from "@/lib/audit/schemas";
import type { Context } from "@/lib/context";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { bare, presentRecord, recordedUser } from "./records";
import { checked, type Filters } from "./shapes";

const searched = new Map([
  ["action", "event"],
  ["clientIp", "ip"],
  ["object", "objectName"],
]);
const sorted = new Map([...searched, ["user", "actor"], ["createdAt", "at"], ["id", "at"]]);

/** The audit log as Casdoor's records. `filters` may hold the console's own. */
export async function listRecords(
  ctx: Context,
  actor: Actor,
  owner: string,
  { field, sort, ...query }: ListQuery,
  filters: Filters,
): Promise<Page<object>> {
  const org = await getOrganizationByName(ctx, actor, filters.organizationName ?? owner);
  const page = await listAudit(ctx, actor, org.id, {
    ...checked(auditFilter, filters),
    ...query,
    field: field && (searched.get(field) ?? field),
    sort: sort && sorted.get(sort),
  });
  const rows = page.rows.map((entry) => {
    const object = { ...(entry.after ?? entry.before), owner: org.name, name: bare(entry.objectName) };
    const user = recordedUser(entry.event, { kind: entry.actorKind, name: entry.actorName }, object.name);
    return presentRecord({ ...entry, name: String(entry.id), organization: org.name, user, object });
  });
  return { ...page, rows };
}
