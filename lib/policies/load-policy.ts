import { and, eq, type SQL } from "drizzle-orm";
import { among } from "@/db/among";
import type { Database } from "@/db/connect";
import { models, permissions, roles, users } from "@/db/schema";
import { Pace } from "@/lib/engine";
import { SNAPSHOT } from "@/lib/rules/stored-rules";
import type { PolicyDelta } from "./delta";
import { Policy } from "./policy";
import {
  readGroups,
  readModels,
  readPermissions,
  readRoles,
  readRuleSets,
  readUsers,
  userMatters,
} from "./read-objects";
import { readHeads } from "./read-revisions";

const PAGE = 2000;

/** Applies a delta without holding up the process. */
export async function applyDelta(policy: Policy, delta: PolicyDelta, pace = new Pace()): Promise<void> {
  const work = policy.apply(delta);
  while (!work.next().done) if (pace.due) await pace.rest();
}

/** Compiles an organization's policy from one snapshot of the database. Nothing, if there is no such organization. */
export function loadPolicy(db: Database, orgId: string, now: () => number): Promise<Policy | undefined> {
  return db.transaction(async (tx) => {
    const [head] = await readHeads(tx, "id", [orgId]);
    if (!head) return undefined;
    const policy = new Policy(now);
    const pace = new Pace();
    policy.revision = head.revision;
    await applyDelta(policy, { orgName: head.orgName }, pace);
    for await (const delta of pages(tx, orgId)) await applyDelta(policy, delta, pace);
    return policy;
  }, SNAPSHOT);
}

/** Permissions come last, because their rules are made of the others' names. */
async function* pages(tx: Database, orgId: string): AsyncGenerator<PolicyDelta> {
  async function* idsOf(table: typeof users | typeof roles | typeof models | typeof permissions, where?: SQL) {
    const rows = await tx
      .select({ id: table.id })
      .from(table)
      .where(and(eq(table.orgId, orgId), where));
    for (let start = 0; start < rows.length; start += PAGE) yield rows.slice(start, start + PAGE).map(({ id }) => id);
  }

  for await (const ids of idsOf(users, userMatters)) {
    yield { users: { put: await readUsers(tx, orgId, among(users.id, ids)) } };
  }
  yield { groups: { put: await readGroups(tx, orgId) } };
  for await (const ids of idsOf(roles)) yield { roles: { put: await readRoles(tx, orgId, ids) } };
  for await (const ids of idsOf(models)) yield { models: { put: await readModels(tx, orgId, ids) } };
  yield { ruleSets: { put: await readRuleSets(tx, orgId) } };
  for await (const ids of idsOf(permissions)) yield { permissions: { put: await readPermissions(tx, orgId, ids) } };
}
