import { and, eq, inArray } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { rules, ruleSets, type PolicyTest } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { RecordedEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { editedIds, type PolicyDelta } from "@/lib/policies/delta";
import { deriveDelta } from "@/lib/policies/derive-delta";
import { Refusal } from "@/lib/refusal";
import { SNAPSHOT } from "@/lib/rules/stored-rules";
import { affectedUsers } from "./affected-users";
import { comparePermissions } from "./compare-permissions";
import { compareRules } from "./compare-rules";
import { failingTests, passingTests, testsAtRisk } from "./failing-tests";
import { readContents, touchedBy, type RuleSetContents } from "./read-rule-sets";
import { rehearse, type Edit } from "./rehearse";
import type { Preview } from "./schemas";
import { compile, readOutline, readSlice } from "./slice";
import { Tally, type PreviewOptions } from "./tally";

const LARGE = { users: 2000, rules: 20_000 };

/** What one side of a change has to be read for, while that side can be seen. */
interface After {
  delta: PolicyDelta;
  sets: RuleSetContents[];
  failing: PolicyTest[];
}

interface Before {
  userIds: string[];
  slice: PolicyDelta[];
  sets: RuleSetContents[];
  broken: PolicyTest[];
}

/**
 * Who would gain and lose what by an edit, which is made for real and rolled back: it is authorized and refused just as
 * saving it would be. Decisions are compared on copies of the part it can reach, never on the policy that is in use.
 */
export async function previewChange(
  ctx: Context,
  actor: Actor,
  orgId: string,
  edit: Edit,
  options: PreviewOptions = {},
): Promise<Preview> {
  authorize(ctx, actor, orgId, "decision", "read");
  const { onlySmall = false, report } = options;
  const now = ctx.now().getTime();
  const reading = { orgId, now, onlySmall };
  report?.({ done: 0, step: "Reading the policy" });
  const after = await rehearse(ctx, orgId, edit, (tx, recorded) => readAfter(tx, reading, recorded));
  const before = await ctx.db.transaction((tx) => readBefore(tx, reading, after), SNAPSHOT);

  const tally = new Tally(options);
  if (before.userIds.length > 0) {
    const policies = {
      before: await compile(before.slice, now),
      after: await compile([...before.slice, after.delta], now),
    };
    await comparePermissions(policies, before.userIds, now, tally);
  }
  for (const id of new Set([...before.sets, ...after.sets].map((set) => set.id))) {
    const within = ({ sets }: Before | After): RuleSetContents | undefined => sets.find((set) => set.id === id);
    await compareRules({ before: within(before), after: within(after) }, now, tally);
  }

  return {
    ...tally.result(),
    losesOwnAccess: namesOf(actor, orgId).some((name) => tally.loses(name)),
    brokenTests: before.broken.map(({ id, name, request, expected }) => ({ id, name, request, expected })),
  };
}

interface Reading {
  orgId: string;
  now: number;
  onlySmall: boolean;
}

async function readAfter(tx: Database, reading: Reading, recorded: RecordedEvent[]): Promise<After> {
  const { orgId, now } = reading;
  const delta = (await deriveDelta(tx, orgId, recorded)) ?? {};
  const sets = await readSets(tx, reading, delta);
  return { delta, sets, failing: await failingTests(tx, orgId, await testsAtRisk(tx, orgId, recorded), now) };
}

async function readBefore(tx: Database, reading: Reading, { delta, failing }: After): Promise<Before> {
  const { orgId, now, onlySmall } = reading;
  const outline = await readOutline(tx, orgId, delta);
  const userIds = await affectedUsers(tx, orgId, outline, delta);
  if (onlySmall && userIds.length > LARGE.users) throw new Refusal("preview.large");
  // The slice has to hold what these users reach after the change as well.
  const seeds = {
    userIds,
    groupIds: [...editedIds(delta.groups), ...(delta.users?.put ?? []).flatMap(({ groupIds }) => groupIds)],
    roleIds: editedIds(delta.roles),
    permissionIds: [],
  };
  return {
    userIds,
    slice: userIds.length > 0 ? await readSlice(tx, orgId, outline, seeds) : [],
    sets: await readSets(tx, reading, delta),
    broken: await passingTests(tx, orgId, failing, now),
  };
}

async function readSets(tx: Database, { orgId, onlySmall }: Reading, delta: PolicyDelta): Promise<RuleSetContents[]> {
  if (!delta.rules && !delta.ruleSets && !delta.models) return [];
  const touched = and(eq(ruleSets.orgId, orgId), touchedBy(delta));
  const theirs = inArray(rules.ruleSetId, tx.select({ id: ruleSets.id }).from(ruleSets).where(touched));
  if (onlySmall && (await tx.$count(rules, theirs)) > LARGE.rules) throw new Refusal("preview.large");
  return readContents(tx, orgId, touched);
}

/** A rule set may know someone by their id, or by their name alone. */
function namesOf(actor: Actor, orgId: string): string[] {
  if (actor.kind !== "user") return [];
  return [actor.name, actor.id, ...(actor.orgId === orgId ? actor.name.split("/").slice(1) : [])];
}
