import type { Database } from "@/db/connect";
import type { PolicyTest } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import type { RecordedEvent } from "@/lib/changes/change";
import { events } from "@/lib/changes/events";
import type { Context } from "@/lib/context";
import { touchesPolicy } from "@/lib/policies/derive-delta";
import { Refusal } from "@/lib/refusal";
import { failingTests, passingTests, testsAtRisk } from "./failing-tests";

const NAMED = 3;

/** Start-up, commands and the policy folder have nobody to ask. */
function overrides(actor: Actor): boolean {
  return actor.overridesTests === true || actor.kind === "system";
}

/** A test must never keep someone from signing in, or keep a leaver's account open. */
function isGuarded(actor: Actor, recorded: RecordedEvent): boolean {
  const { event, after = {} } = recorded;
  if (actor.grants.length === 0 || !touchesPolicy(recorded)) return false;
  if (events[event].object === "user") return "addedGroups" in after || "removedGroups" in after;
  return event !== "update-organization" && event !== "delete-organization";
}

/** For each organization, the tests that fail inside the change and pass outside it. */
async function* breakages(
  ctx: Context,
  tx: Database,
  actor: Actor,
  recorded: RecordedEvent[],
): AsyncGenerator<[orgId: string, broken: PolicyTest[]]> {
  // The groups that come and go with a provider's account are the provider's word, as they are at sign-in.
  const linking = recorded.some(({ event }) => event === "link" || event === "unlink");
  const edits = linking ? recorded.filter(({ event }) => events[event].object !== "user") : recorded;
  const guarded = edits.filter((event) => isGuarded(actor, event));
  const now = ctx.now().getTime();
  for (const orgId of new Set(guarded.map(({ object }) => object.orgId))) {
    const own = guarded.filter(({ object }) => object.orgId === orgId);
    const failing = await failingTests(tx, orgId, await testsAtRisk(tx, orgId, own), now);
    const broken = await passingTests(ctx.outsideDb, orgId, failing, now);
    if (broken.length > 0) yield [orgId, broken];
  }
}

/** The events that put an override on record. There are none unless a test really breaks. */
export async function overrideEvents(
  ctx: Context,
  tx: Database,
  actor: Actor,
  recorded: RecordedEvent[],
): Promise<RecordedEvent[]> {
  if (!overrides(actor)) return [];
  const overridden: RecordedEvent[] = [];
  for await (const [, broken] of breakages(ctx, tx, actor, recorded)) {
    for (const test of broken) {
      const after = { request: JSON.stringify(test.request), expected: test.expected ? "allow" : "deny" };
      overridden.push({ event: "override-policy-test", object: test, after });
    }
  }
  return overridden;
}

/** Call it with the policy's head locked, so that two changes cannot break a test between them. It only reads. */
export async function refuseBrokenTests(
  ctx: Context,
  tx: Database,
  actor: Actor,
  recorded: RecordedEvent[],
): Promise<void> {
  if (overrides(actor)) return;
  for await (const [, broken] of breakages(ctx, tx, actor, recorded)) {
    const names = broken.slice(0, NAMED).map(({ name }) => `"${name}"`);
    if (broken.length > NAMED) names.push(`${broken.length - NAMED} more`);
    const [noun, list] = [broken.length > 1 ? "tests" : "test", new Intl.ListFormat("en-GB").format(names)];
    const message = `This change breaks the policy ${noun} ${list}. Correct the change or the ${noun}, or save it with an override.`;
    throw new Refusal("policy_test.broken", { message });
  }
}
