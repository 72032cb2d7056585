import { eq, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { policyFacts, policyHeads, policyRevisions } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { RecordedEvent } from "@/lib/changes/change";
import { only } from "@/lib/database-errors";
import { recordFacts } from "@/lib/history/record-facts";
import { summarize } from "@/lib/history/summarize";
import { notify } from "@/lib/notifications/notify";
import { Refusal } from "@/lib/refusal";
import { deriveDelta, touchesPolicy } from "./derive-delta";

/** Its payload is the id of the organization that changed. */
export const POLICY_CHANNEL = "gatehouse_policy";

/** A change to more objects than this, such as an import, costs nodes less as a fresh load. */
const LARGEST_DELTA = 5000;

export interface WrittenRevision {
  orgId: string;
  /** Absent when the organization was deleted. */
  revision?: number;
  /** What the revision is about. */
  objectIds?: string[];
}

/**
 * Gives each organization whose policy the events changed its next revision. It must be the transaction's last step:
 * heads are locked after every other row, and in order of id, so that no two changes can wait for each other here.
 */
export async function writeRevisions(
  tx: Database,
  actor: Actor,
  at: Date,
  recorded: RecordedEvent[],
): Promise<WrittenRevision[]> {
  const relevant = recorded.filter(touchesPolicy);
  const written: WrittenRevision[] = [];
  for (const orgId of [...new Set(relevant.map(({ object }) => object.orgId))].sort()) {
    const own = relevant.filter(({ object }) => object.orgId === orgId);
    const revision = (await lockHead(tx, orgId)) + 1;

    if (own.some(({ event }) => event === "delete-organization")) {
      await tx.delete(policyFacts).where(eq(policyFacts.orgId, orgId));
      await tx.delete(policyRevisions).where(eq(policyRevisions.orgId, orgId));
      await tx.delete(policyHeads).where(eq(policyHeads.orgId, orgId));
      written.push({ orgId });
    } else {
      if (own.some((event) => isOvertakenRestore(event, revision))) throw new Refusal("revision.overtaken");
      const afresh = own.length > LARGEST_DELTA || own.some(({ event }) => event === "import-init-data");
      const delta = afresh ? null : await deriveDelta(tx, orgId, own);
      if (delta === undefined) continue;
      const author = { authorKind: actor.kind, authorId: "id" in actor ? actor.id : null, authorName: actor.name };
      const size = await recordFacts(tx, orgId, revision, own);
      await tx.insert(policyRevisions).values({ orgId, revision, at, ...author, summary: summarize(own), size, delta });
      await tx.update(policyHeads).set({ revision }).where(eq(policyHeads.orgId, orgId));
      written.push({ orgId, revision, objectIds: own.map(({ object }) => object.id) });
    }
    await notify(tx, POLICY_CHANNEL, orgId);
  }
  return written;
}

/** A restore works out its changes without the head's lock, so they are right only if no revision came between. */
function isOvertakenRestore({ event, before = {} }: RecordedEvent, revision: number): boolean {
  return event === "rollback-policy" && Reflect.get(before, "revision") !== revision - 1;
}

async function lockHead(tx: Database, orgId: string): Promise<number> {
  const heads = await tx
    .insert(policyHeads)
    .values({ orgId, revision: 0 })
    .onConflictDoUpdate({ target: policyHeads.orgId, set: { revision: sql`${policyHeads.revision}` } })
    .returning();
  return only(heads).revision;
}
