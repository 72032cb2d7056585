import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import { inOrganization, type DecisionQuery, type Decisions } from "@/lib/policies/decide";
import { select } from "@/lib/policies/select";
import { explainPermissions } from "./explain-permissions";
import { explainRules } from "./explain-rules";
import type { Explanation } from "./schemas";

export interface Explained extends Decisions<Explanation> {
  orgName: string;
}

/** `decide`, with reasons. Nothing is logged or sent to webhooks, since nobody acts on the answer. */
export async function explain(
  ctx: Context,
  actor: Actor,
  query: DecisionQuery,
  request: readonly unknown[],
): Promise<Explained> {
  const { selector } = query;
  return inOrganization<Explained>(ctx, actor, query, async (orgId, minRevision) => {
    if (selector.kind === "rule-set") {
      return ctx.policies.readRuleSet(orgId, selector, minRevision, async ({ enforcer, label, revision }) => ({
        answers: [await explainRules(enforcer, request)],
        labels: [label],
        revision,
        orgName: selector.orgName ?? "",
      }));
    }
    return ctx.policies.read(orgId, minRevision, (policy) => {
      const selection = select(policy, selector);
      return {
        answers: explainPermissions(policy, selection, request, ctx.now().getTime()),
        labels: selection.groups.map(({ label }) => label),
        revision: policy.revision,
        orgName: policy.directory.orgName,
      };
    });
  });
}
