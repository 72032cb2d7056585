import { and, desc, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { policyRevisions } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { matching } from "@/lib/lists/paging";
import { PAGE_SIZE, type ListQuery, type Page } from "@/lib/lists/schemas";
import { readHeads, type Head } from "@/lib/policies/read-revisions";
import { Refusal } from "@/lib/refusal";
import { changedFacts, deletedUserCount, restoredFacts } from "./changed-facts";
import { lostAdmissions, type LostAdmission } from "./lost-admissions";
import { readDifference } from "./read-difference";
import type { Difference, Revision } from "./schemas";

const LISTED_IN_TIMELINE = 12;
const LISTED_IN_FULL = 500;
/** The timeline does not read the facts of a larger revision, such as an import. */
const LARGEST_IN_TIMELINE = 1000;

const { revision, at, authorKind, authorName, summary, size } = policyRevisions;
const columns = { revision, at, authorKind, authorName, summary, size };

/** Newest first, with the number of the latest. */
export async function listRevisions(
  ctx: Context,
  actor: Actor,
  orgId: string,
  query: ListQuery,
): Promise<Page<Revision> & { head: number }> {
  authorize(ctx, actor, orgId, "revision", "read");
  const { page, pageSize = PAGE_SIZE } = query;
  const where = and(eq(policyRevisions.orgId, orgId), matching(query, { authorName, summary }));
  const found = await ctx.db
    .select(columns)
    .from(policyRevisions)
    .where(where)
    .orderBy(desc(revision))
    .limit(pageSize)
    .offset((page - 1) * pageSize);
  const rows: Revision[] = [];
  for (const { size, ...row } of found) {
    const difference =
      size > 0 && size <= LARGEST_IN_TIMELINE
        ? await madeBy(ctx.db, orgId, row.revision, LISTED_IN_TIMELINE)
        : { objects: [], unlisted: size };
    rows.push({ ...row, difference });
  }
  const { revision: head } = await headSince(ctx.db, orgId, 0);
  return { head, rows, total: await ctx.db.$count(policyRevisions, where), page, pageSize };
}

export async function getRevision(ctx: Context, actor: Actor, orgId: string, number: number): Promise<Revision> {
  authorize(ctx, actor, orgId, "revision", "read");
  const [row] = await ctx.db
    .select(columns)
    .from(policyRevisions)
    .where(and(eq(policyRevisions.orgId, orgId), eq(revision, number)));
  if (!row) throw new Refusal("revision.not_found");
  return { ...row, difference: await madeBy(ctx.db, orgId, number, LISTED_IN_FULL) };
}

export interface RestorePlan {
  /** The latest revision, which the plan starts from. */
  head: number;
  difference: Difference;
  deletedUsers: number;
  applications: LostAdmission[];
}

/** What restoring a revision would change. */
export async function planRestore(ctx: Context, actor: Actor, orgId: string, number: number): Promise<RestorePlan> {
  authorize(ctx, actor, orgId, "revision", "update");
  const { revision: head } = await headSince(ctx.db, orgId, number);
  const facts = restoredFacts(orgId, number, head);
  const difference = await readDifference(ctx.db, orgId, facts, LISTED_IN_FULL);
  const applications = await lostAdmissions(ctx.db, orgId, facts);
  const { rows } = await ctx.db.execute<{ count: number }>(deletedUserCount(orgId, number, head));
  return { head, difference, deletedUsers: only(rows).count, applications };
}

/** The organization's head. Refuses a revision that it has not reached. */
export async function headSince(db: Database, orgId: string, number: number): Promise<Head> {
  const [head] = await readHeads(db, "id", [orgId]);
  if (!head) throw new Refusal("organization.not_found");
  if (number > head.revision) throw new Refusal("revision.not_found");
  return head;
}

function madeBy(db: Database, orgId: string, number: number, limit: number): Promise<Difference> {
  return readDifference(db, orgId, changedFacts(orgId, number - 1, number), limit);
}
