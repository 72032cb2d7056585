import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { policyTests, type PolicyTest } from "@/db/schema";

export type { PolicyTest };

/** All of an organization's tests, by name. The caller has authorized. */
export function testsOf(db: Database, orgId: string): Promise<PolicyTest[]> {
  return db.select().from(policyTests).where(eq(policyTests.orgId, orgId)).orderBy(policyTests.name);
}
