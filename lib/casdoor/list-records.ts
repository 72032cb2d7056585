import type { Actor } from "@/lib/access/actor";
import { listAudit, type AuditEntry } from "@/lib/audit/read-audit";
import { auditFilter } from "@/lib/audit/schemas";
import type { Context } from "@/lib/context";
import type { ListQuery, Page } from "@/lib/lists/schemas";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { presentRecord } from "./records";
import { checked, type Filters } from "./shapes";

const searched = new Map([
  ["action", "event"],
  ["clientIp", "ip"],
  ["object", "objectName"],
]);
const sorted = new Map([...searched, ["user", "actor"], ["createdAt", "at"], ["id", "at"]]);

const bare = (name: string): string => name.slice(name.indexOf("/") + 1);

/** Casdoor names whoever acted, but for `set-password` and before a sign-in, where it names the person concerned. */
function userOf({ event, actorKind, actorName, objectName }: AuditEntry): string {
  if (event === "set-password" || actorKind === "anonymous") return bare(objectName);
  return actorKind === "user" ? bare(actorName) : actorName;
}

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
    return presentRecord({ ...entry, name: String(entry.id), organization: org.name, user: userOf(entry), object });
  });
  return { ...page, rows };
}
