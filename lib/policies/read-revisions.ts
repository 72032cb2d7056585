import { and, eq, gt } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { organizations, policyHeads, policyRevisions } from "@/db/schema";
import type { PolicyDelta } from "./delta";

export interface Head {
  orgId: string;
  orgName: string;
  revision: number;
}

/** The latest revision of each organization that exists. It is 0 before the first change. */
export async function readHeads(db: Database, by: "id" | "name", keys: string[]): Promise<Head[]> {
  const rows = await db
    .select({ orgId: organizations.id, orgName: organizations.name, revision: policyHeads.revision })
    .from(organizations)
    .leftJoin(policyHeads, eq(policyHeads.orgId, organizations.id))
    .where(among(organizations[by], keys));
  return rows.map((row) => ({ ...row, revision: row.revision ?? 0 }));
}

/** The deltas of the `count` revisions that follow `after`, or nothing unless every one is there. */
export async function readDeltas(
  db: Database,
  orgId: string,
  after: number,
  count: number,
): Promise<PolicyDelta[] | undefined> {
  const { revision, delta } = policyRevisions;
  const rows = await db
    .select({ revision, delta })
    .from(policyRevisions)
    .where(and(eq(policyRevisions.orgId, orgId), gt(revision, after)))
    .orderBy(revision)
    .limit(count);
  const whole = rows.at(-1)?.revision === after + count && rows.length === count && rows.every((row) => row.delta);
  return whole ? rows.map((row) => row.delta as PolicyDelta) : undefined;
}
