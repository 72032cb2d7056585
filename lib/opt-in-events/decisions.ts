import type { Actor } from "@/lib/access/actor";
import type { Context } from "@/lib/context";
import type { DecisionQuery, Decisions } from "@/lib/policies/decide";

/** Notes what was asked and what was answered. The caller has checked that the event is wanted. */
export function noteDecisions(
  ctx: Context,
  actor: Actor,
  orgId: string,
  { selector }: DecisionQuery,
  asked: { request: unknown } | { requests: unknown },
  decisions: Decisions<unknown>,
): void {
  const name = "name" in selector ? selector.name : "resource" in selector ? selector.resource : "all permissions";
  ctx.optInEvents.note(actor, "request" in asked ? "enforce" : "batch-enforce", {
    object: { id: "", orgId, name },
    after: { selector: selector.kind, ...asked, ...decisions },
  });
}
