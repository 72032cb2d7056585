import { sql, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { applicationGroups, applicationRoles, applications, groups, roles, type Application } from "@/db/schema";
import { setLinks, type Link, type LinkChanges } from "@/lib/roles/links";
import type { Reference } from "@/lib/roles/schemas";
import type { Gate } from "./schemas";

export const groupLink: Link = {
  table: applicationGroups,
  from: applicationGroups.applicationId,
  to: applicationGroups.groupId,
  target: groups,
  field: "groupIds",
};

export const roleLink: Link = {
  table: applicationRoles,
  from: applicationRoles.applicationId,
  to: applicationRoles.roleId,
  target: roles,
  field: "roleIds",
};

/** A column of what each application requires. */
export function required({ table, from, to, target }: Link): SQL<Reference[]> {
  return sql`(
    select coalesce(json_agg(json_build_object('id', ${target.id}, 'name', ${target.name}) order by ${target.name}), '[]')
    from ${table} join ${target} on ${target.id} = ${to} where ${from} = ${applications.id}
  )`;
}

/** Naming a group or a role restricts an application. Only `restricted: false` opens it again, never an empty list. */
export function restrictedBy({ restricted, groupIds, roleIds }: Gate): boolean | undefined {
  return groupIds?.length || roleIds?.length ? true : restricted;
}

/** Resolves to what changed, for the audit log. */
export async function setRequirements(
  tx: Database,
  application: Application,
  gate: Gate,
): Promise<Record<string, LinkChanges> | undefined> {
  const { groupIds, roleIds } = restrictedBy(gate) === false ? { groupIds: [], roleIds: [] } : gate;
  const requiredGroups = await setLinks(tx, groupLink, application, groupIds);
  const requiredRoles = await setLinks(tx, roleLink, application, roleIds);
  if (!requiredGroups && !requiredRoles) return undefined;
  return { ...(requiredGroups && { requiredGroups }), ...(requiredRoles && { requiredRoles }) };
}
