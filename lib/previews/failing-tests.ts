import { and, eq, sql } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { groups, permissions, roles, ruleSets, users, type PolicyTest } from "@/db/schema";
import type { RecordedEvent } from "@/lib/changes/change";
import { events } from "@/lib/changes/events";
import { Enforcer } from "@/lib/engine";
import type { Policy } from "@/lib/policies/policy";
import { answer, answerByRules, select } from "@/lib/policies/select";
import { testsOf } from "@/lib/policy-tests/read-tests";
import { isRefusal, Refusal } from "@/lib/refusal";
import { readContents } from "./read-rule-sets";
import { compile, readOutline, readSlice } from "./slice";

/** The tests whose answer these events can change. A rule set is costly to read, so its tests run only when they must. */
export async function testsAtRisk(db: Database, orgId: string, recorded: RecordedEvent[]): Promise<PolicyTest[]> {
  const editsRules = ({ event }: RecordedEvent): boolean =>
    events[event].object === "rule-set" && !event.endsWith("-enforcer");
  const editedSets = new Set(recorded.filter(editsRules).map(({ object }) => object.name));
  const others = recorded.filter((event) => !editsRules(event));
  const anySet = others.some(({ event }) => !["user", "group", "role", "permission"].includes(events[event].object));
  return (await testsOf(db, orgId)).filter(({ selector }) =>
    selector.kind === "rule-set" ? anySet || editedSets.has(selector.name) : others.length > 0,
  );
}

/** Runs tests on the policy as `db` sees it, which may be inside a change. A test that gets no answer fails. */
export async function failingTests(
  db: Database,
  orgId: string,
  tests: PolicyTest[],
  now: number,
): Promise<PolicyTest[]> {
  const setNames = tests.flatMap(({ selector }) => (selector.kind === "rule-set" ? selector.name : []));
  const policy = tests.length > setNames.length ? await policyFor(db, orgId, tests, now) : await compile([], now);
  const enforcers = new Map<string, Enforcer>();
  for (const set of setNames.length > 0 ? await readContents(db, orgId, among(ruleSets.name, setNames)) : []) {
    const enforcer = new Enforcer(set.model, { now: () => now });
    await enforcer.load(set.rules);
    enforcers.set(set.name, enforcer);
  }

  function allows({ selector, request }: PolicyTest): boolean {
    if (selector.kind !== "rule-set") return answer(policy, select(policy, selector), request, now).includes(true);
    const enforcer = enforcers.get(selector.name);
    if (!enforcer) throw new Refusal("rule_set.not_found");
    return answerByRules(enforcer, request);
  }

  return tests.filter((test) => {
    try {
      return allows(test) !== test.expected;
    } catch (error) {
      if (isRefusal(error)) return true;
      throw error;
    }
  });
}

/** Those of the tests that pass on the policy as `db` sees it. */
export async function passingTests(
  db: Database,
  orgId: string,
  tests: PolicyTest[],
  now: number,
): Promise<PolicyTest[]> {
  const failing = new Set(await failingTests(db, orgId, tests, now));
  return tests.filter((test) => !failing.has(test));
}

async function policyFor(db: Database, orgId: string, tests: PolicyTest[], now: number): Promise<Policy> {
  async function idsNamed(table: typeof users | typeof groups | typeof roles | typeof permissions, names: string[]) {
    // Users are indexed by their name in lower case. One too many in a slice does no harm.
    const folded = sql`lower(${table.name}) = any(array(select lower(unnest(${sql.param(names)}::text[]))))`;
    const rows = await db
      .select({ id: table.id })
      .from(table)
      .where(and(eq(table.orgId, orgId), table === users ? folded : among(table.name, names)));
    return rows.map(({ id }) => id);
  }

  // A subject may be a user, a group or a role. PostgreSQL takes no NUL, and no name has one.
  const subjects = tests.flatMap(({ request: [subject] }) =>
    typeof subject === "string" && !subject.includes("\0") ? subject.slice(subject.indexOf("/") + 1) : [],
  );
  const selected = tests.flatMap(({ selector }) => (selector.kind === "permission" ? selector.name : []));
  const seeds = {
    userIds: await idsNamed(users, subjects),
    groupIds: await idsNamed(groups, subjects),
    roleIds: await idsNamed(roles, subjects),
    permissionIds: await idsNamed(permissions, selected),
  };
  return compile(await readSlice(db, orgId, await readOutline(db, orgId), seeds), now);
}
