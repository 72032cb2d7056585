import type { Actor } from "@/lib/access/actor";
import { authorize, can } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { asRefusal } from "@/lib/database-errors";
import { Pace } from "@/lib/engine";
import { noteDecisions } from "@/lib/opt-in-events/decisions";
import { Refusal } from "@/lib/refusal";
import { readHeads } from "./read-revisions";
import { answer, answerByRules, select, type RuleSetSelector, type Selector } from "./select";

export const BATCH_LIMIT = 10_000;

export interface DecisionQuery {
  selector: Selector | RuleSetSelector;
  minRevision?: number;
}

export interface Decisions<Answer> {
  /** One for each group of permissions that the selector reaches, or one for a rule set. */
  answers: Answer[];
  /** The groups' labels, in the same order. */
  labels: string[];
  revision: number;
}

/** Answers at once, with no query and no promise, when the node holds the policy. */
export function decide(
  ctx: Context,
  actor: Actor,
  query: DecisionQuery,
  request: readonly unknown[],
): Decisions<boolean> | Promise<Decisions<boolean>> {
  return inOrganization(ctx, actor, query, (orgId, minRevision) =>
    withJudge(ctx, orgId, query.selector, minRevision, ({ ask, labels, revision }) => {
      const decisions = { answers: ask(request), labels, revision };
      if (ctx.optInEvents.wanted("enforce", orgId)) noteDecisions(ctx, actor, orgId, query, { request }, decisions);
      ctx.decisionLog.of(orgId)?.note(actor, query.selector, request, decisions.answers.includes(true), revision);
      return decisions;
    }),
  );
}

/** A long batch makes way for other requests, and for new revisions. It reports the revision it began with. */
export async function decideBatch(
  ctx: Context,
  actor: Actor,
  query: DecisionQuery,
  requests: readonly (readonly unknown[])[],
): Promise<Decisions<boolean[]>> {
  if (requests.length > BATCH_LIMIT) throw new Refusal("decision.batch_too_large");
  return inOrganization(ctx, actor, query, async (orgId, minRevision) => {
    const byLabel = new Map<string, boolean[]>();
    const pace = new Pace();
    let revision = Infinity;
    let next = 0;
    do {
      if (next > 0) await pace.rest();
      await withJudge(ctx, orgId, query.selector, minRevision, (judge) => {
        revision = Math.min(revision, judge.revision);
        const columns = judge.labels.map((label) => {
          const column = byLabel.get(label) ?? requests.map(() => false);
          byLabel.set(label, column);
          return column;
        });
        for (let request; (request = requests[next]);) {
          const answers = judge.ask(request);
          columns.forEach((column, group) => (column[next] = answers[group] === true));
          ctx.decisionLog.of(orgId)?.note(actor, query.selector, request, answers.includes(true), judge.revision);
          next++;
          if (pace.due) break;
        }
      });
    } while (next < requests.length);
    const labels = [...byLabel.keys()].sort();
    const decisions = { answers: labels.map((label) => byLabel.get(label) ?? []), labels, revision };
    if (ctx.optInEvents.wanted("batch-enforce", orgId))
      noteDecisions(ctx, actor, orgId, query, { requests }, decisions);
    return decisions;
  });
}

/** The database's latest revision of an organization, if the actor may know of it. */
export async function latestRevision(ctx: Context, actor: Actor, orgName: string): Promise<number | undefined> {
  const [head] = await readHeads(ctx.db, "name", [orgName]);
  return head && can(ctx, actor, head.orgId, "organization", "read") ? head.revision : undefined;
}

/** What a selector reaches at one revision. It must not be kept across an `await`. */
interface Judge {
  labels: string[];
  revision: number;
  ask: (request: readonly unknown[]) => boolean[];
}

function withJudge<T>(
  ctx: Context,
  orgId: string,
  selector: DecisionQuery["selector"],
  minRevision: number,
  use: (judge: Judge) => T,
): T | Promise<T> {
  if (selector.kind === "rule-set") {
    return ctx.policies.readRuleSet(orgId, selector, minRevision, ({ enforcer, label, revision }) =>
      use({ labels: [label], revision, ask: (request) => [answerByRules(enforcer, request)] }),
    );
  }
  return ctx.policies.read(orgId, minRevision, (policy) => {
    const selection = select(policy, selector);
    return use({
      labels: selection.groups.map(({ label }) => label),
      revision: policy.revision,
      ask: (request) => answer(policy, selection, request, ctx.now().getTime()),
    });
  });
}

/** Finds and authorizes the selector's organization. Only someone who may ask about any learns that one is missing. */
export function inOrganization<T>(
  ctx: Context,
  actor: Actor,
  { selector: { orgName }, minRevision = 0 }: DecisionQuery,
  work: (orgId: string, minRevision: number) => T | Promise<T>,
): T | Promise<T> {
  const enter = (orgId: string | undefined, revision: number): T | Promise<T> => {
    authorize(ctx, actor, orgId ?? null, "decision", "read");
    if (orgId === undefined) throw new Refusal("organization.not_found");
    return work(orgId, revision);
  };
  if (orgName === undefined) return enter("orgId" in actor ? actor.orgId : undefined, minRevision);
  const known = ctx.policies.idOf(orgName);
  if (known !== undefined) return enter(known, minRevision);
  // The name may be newer than this node's policy, whose subjects would then still have the old one.
  return readHeads(ctx.db, "name", [orgName]).then(
    ([head]) => enter(head?.orgId, Math.max(minRevision, head?.revision ?? 0)),
    (err: unknown) => {
      ctx.log.warn({ err }, "A decision's organization could not be looked up");
      throw asRefusal(err) ?? new Refusal("policy.stale", { retryAfterSeconds: 1 });
    },
  );
}
