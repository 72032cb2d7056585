import { and, eq } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { groupMembers, groups } from "@/db/schema";
import type { EventDetails, RecordEvent } from "@/lib/changes/change";
import { names } from "@/lib/roles/links";
import { recordMove } from "./members";

/**
 * Makes `asserted` the groups that `source` vouches for. A name that no group has is passed over, and a membership
 * that an admin or another source made is left alone. It authorizes nothing.
 */
export async function assertGroups(
  tx: Database,
  record: RecordEvent,
  user: EventDetails["object"],
  source: string,
  asserted: string[],
): Promise<void> {
  const held = await tx
    .select({ id: groups.id, name: groups.name, source: groupMembers.source })
    .from(groupMembers)
    .innerJoin(groups, eq(groups.id, groupMembers.groupId))
    .where(eq(groupMembers.userId, user.id));
  const wanted = await tx
    .select({ id: groups.id, name: groups.name })
    .from(groups)
    .where(and(eq(groups.orgId, user.orgId), among(groups.name, asserted)))
    .for("key share");
  const added = wanted.filter((group) => !held.some(({ id }) => id === group.id));
  const removed = held.filter((group) => group.source === source && !asserted.includes(group.name));
  if (added.length + removed.length === 0) return;

  const rows = added.map(({ id }) => ({ groupId: id, userId: user.id, source }));
  if (rows.length > 0) await tx.insert(groupMembers).values(rows).onConflictDoNothing();
  const removedIds = removed.map(({ id }) => id);
  await tx.delete(groupMembers).where(and(eq(groupMembers.userId, user.id), among(groupMembers.groupId, removedIds)));
  recordMove(record, user, names(added), names(removed));
}
