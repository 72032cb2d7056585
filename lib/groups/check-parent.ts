import { eq, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { groups } from "@/db/schema";
import { Refusal } from "@/lib/refusal";

const MAX_DEPTH = 20;

/** Refuses a parent from elsewhere, a cycle and too deep a tree. A group that is not stored yet has no `id`. */
export async function checkParent(
  tx: Database,
  { id = "", orgId }: { id?: string; orgId: string },
  parentId: string,
): Promise<void> {
  // One move at a time in an organization: two that are each harmless can close a cycle together.
  await tx.execute(sql`select pg_advisory_xact_lock(hashtext('group tree'), hashtext(${orgId}))`);
  const rows = await tx
    .select({ id: groups.id, parentId: groups.parentId })
    .from(groups)
    .where(eq(groups.orgId, orgId));
  const parents = new Map(rows.map((row) => [row.id, row.parentId]));
  if (!parents.has(parentId)) throw unknownParent();

  const lineOf = (start: string): string[] => {
    const line = [];
    for (let next: string | null | undefined = start; next != null; next = parents.get(next)) line.push(next);
    return line;
  };
  if (lineOf(parentId).includes(id)) throw new Refusal("group.cycle", { field: "parentId" });
  parents.set(id, parentId);
  if ([...parents.keys()].some((group) => lineOf(group).length > MAX_DEPTH)) {
    throw new Refusal("group.too_deep", { field: "parentId" });
  }
}

export function unknownParent(): Refusal {
  const message = "The chosen parent was deleted, or is not in this organization. Choose again.";
  return new Refusal("reference.unknown", { field: "parentId", message });
}
