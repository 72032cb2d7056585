import type { Context } from "@/lib/context";
import { Pace } from "@/lib/engine";
import type { Policy } from "@/lib/policies/policy";
import type { Access, Reach } from "./schemas";

const ATTEMPTS = 3;
const TIME_LIMIT_MS = 20_000;
const ROW_LIMIT = 200_000;

/** A list made one decision at a time. */
export interface Survey {
  /** It may grow with each step. */
  gaps: Set<string>;
  /** Yields nothing for a step that lists nothing, so that a long run of them can be paused too. */
  steps(): Generator<Access | undefined, void>;
}

/** Makes the list at one revision, in slices that leave room for decisions. A new revision starts it again. */
export async function runSurvey(
  ctx: Context,
  orgId: string,
  plan: (policy: Policy, now: number) => Survey,
): Promise<Reach> {
  const pace = new Pace();
  const deadline = performance.now() + TIME_LIMIT_MS;
  for (let attempt = 1; ; attempt++) {
    const { survey, held, revision } = await ctx.policies.read(orgId, 0, (policy) => ({
      survey: plan(policy, ctx.now().getTime()),
      held: policy,
      revision: policy.revision,
    }));
    const steps = survey.steps();
    const access: Access[] = [];
    const slice = (policy: Policy): "done" | "paused" | "changed" | "too long" => {
      if (policy !== held || policy.revision !== revision) return "changed";
      for (let next = steps.next(); !next.done; next = steps.next()) {
        if (next.value && access.length === ROW_LIMIT) return "too long";
        if (next.value) access.push(next.value);
        if (pace.due) return performance.now() > deadline ? "too long" : "paused";
      }
      return "done";
    };

    let outcome;
    while ((outcome = await ctx.policies.read(orgId, 0, slice)) === "paused") await pace.rest();
    if (outcome === "changed" && attempt < ATTEMPTS) continue;
    if (outcome === "changed") survey.gaps.add("The policy kept changing, so the list was cut short. Ask again.");
    if (outcome === "too long") survey.gaps.add("The list was cut short, at its limit of 200,000 rows or 20 seconds.");
    return { access, gaps: [...survey.gaps], revision };
  }
}
