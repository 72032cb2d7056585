import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Pace } from "@/lib/engine";
import { requestText } from "@/lib/explain/schemas";
import { PAGE_SIZE, type Page } from "@/lib/lists/schemas";
import { answer, answerByRules, select } from "@/lib/policies/select";
import { isRefusal } from "@/lib/refusal";
import { testsOf, type PolicyTest } from "./read-tests";
import type { TestsQuery } from "./schemas";

export interface TestResult extends PolicyTest {
  passes: boolean;
  /** Why the request gets no answer, such as a permission that is gone. Such a test fails. */
  problem?: string;
}

/** Asks each saved test of today's policy. These are not an application's decisions, so nothing logs them. */
export async function runTests(ctx: Context, actor: Actor, orgId: string): Promise<TestResult[]> {
  authorize(ctx, actor, orgId, "policy-test", "read");
  const results: TestResult[] = [];
  const pace = new Pace();
  for (const test of await testsOf(ctx.db, orgId)) {
    if (pace.due) await pace.rest();
    try {
      results.push({ ...test, passes: (await allows(ctx, test)) === test.expected });
    } catch (error) {
      if (!isRefusal(error) || error.code === "policy.stale") throw error;
      results.push({ ...test, passes: false, problem: error.message });
    }
  }
  return results;
}

function allows(ctx: Context, { orgId, selector, request }: PolicyTest): boolean | Promise<boolean> {
  if (selector.kind === "rule-set") {
    return ctx.policies.readRuleSet(orgId, selector, 0, ({ enforcer }) => answerByRules(enforcer, request));
  }
  return ctx.policies.read(orgId, 0, (policy) =>
    answer(policy, select(policy, selector), request, ctx.now().getTime()).includes(true),
  );
}

/** The results that match the query, failing ones first. */
export function pageOfResults(results: TestResult[], { q, status, page }: TestsQuery): Page<TestResult> {
  const sought = q.toLowerCase();
  const found = results
    .filter(({ passes }) => status === undefined || passes === (status === "passing"))
    .filter(({ name, request }) =>
      [name, ...request.map(requestText)].some((text) => text.toLowerCase().includes(sought)),
    )
    .sort((a, b) => Number(a.passes) - Number(b.passes));
  return {
    rows: found.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE),
    total: found.length,
    page,
    pageSize: PAGE_SIZE,
  };
}
