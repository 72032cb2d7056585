import type { Database } from "@/db/connect";
import { applicationGroups, applications, permissionGroups, permissions, roleGroups, roles } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { can } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import type { Reference } from "@/lib/roles/schemas";
import { eq } from "drizzle-orm";
import { getGroup } from "./read-groups";

const ties = {
  role: { target: roles, owner: roleGroups.roleId, group: roleGroups.groupId },
  permission: { target: permissions, owner: permissionGroups.permissionId, group: permissionGroups.groupId },
  application: { target: applications, owner: applicationGroups.applicationId, group: applicationGroups.groupId },
};

export type UseKind = keyof typeof ties;

export interface GroupUse extends Reference {
  kind: UseKind;
}

/** The roles, permissions and applications that name a group. */
export async function readUses(db: Database, groupId: string): Promise<GroupUse[]> {
  const uses: GroupUse[] = [];
  for (const kind of ["role", "permission", "application"] as const) {
    const { target, owner, group } = ties[kind];
    const rows = await db
      .select({ id: target.id, name: target.name })
      .from(group.table)
      .innerJoin(target, eq(target.id, owner))
      .where(eq(group, groupId))
      .orderBy(target.name);
    for (const row of rows) uses.push({ ...row, kind });
  }
  return uses;
}

/** Those of a group's uses that the actor may read. */
export async function usesOfGroup(ctx: Context, actor: Actor, groupId: string): Promise<GroupUse[]> {
  const { orgId } = await getGroup(ctx, actor, groupId);
  return (await readUses(ctx.db, groupId)).filter(({ kind }) => can(ctx, actor, orgId, kind, "read"));
}
