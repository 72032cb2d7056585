import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { policyTests, type PolicyTest } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeRow, type Action } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { MOST_TESTS, type NewPolicyTest } from "./schemas";

const conflicts = {
  policy_tests_name: () => new Refusal("policy_test.name_taken", { field: "name" }),
  policy_tests_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
};

async function lock(ctx: Context, actor: Actor, tx: Database, id: string, action: Action): Promise<PolicyTest> {
  const [test] = await tx.select().from(policyTests).where(eq(policyTests.id, id)).for("update");
  return authorizeRow(ctx, actor, test, "policy-test", action, () => new Refusal("policy_test.not_found"));
}

/** A test may fail from the start, to describe a fix that is still to be made. */
export async function createTest(ctx: Context, actor: Actor, input: NewPolicyTest): Promise<PolicyTest> {
  authorize(ctx, actor, input.orgId, "policy-test", "create");
  return change(ctx, actor, async (tx, record) => {
    const saved = await tx.$count(policyTests, eq(policyTests.orgId, input.orgId));
    if (saved >= MOST_TESTS) throw new Refusal("policy_test.too_many");
    const test = only(await onViolation(tx.insert(policyTests).values(input).returning(), conflicts));
    record("add-policy-test", { object: test, after: described(test) });
    return test;
  });
}

export async function expectAnswer(ctx: Context, actor: Actor, id: string, expected: boolean): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, actor, tx, id, "update");
    if (before.expected === expected) return;
    const after = only(await tx.update(policyTests).set({ expected }).where(eq(policyTests.id, id)).returning());
    record("update-policy-test", { object: after, before: described(before), after: described(after) });
  });
}

export async function deleteTest(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const before = await lock(ctx, actor, tx, id, "delete");
    await tx.delete(policyTests).where(eq(policyTests.id, id));
    record("delete-policy-test", { object: before, before: described(before) });
  });
}

/** The request goes into events as JSON text, which PostgreSQL stores whatever characters it holds. */
function described({ name, selector, request, expected }: PolicyTest): object {
  return { name, selector, request: JSON.stringify(request), expected: expected ? "allow" : "deny" };
}
