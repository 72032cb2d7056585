import { jobRuns } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { denial } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { enqueue } from "@/lib/jobs/enqueue";
import { Refusal } from "@/lib/refusal";
import { actorId } from "./actors";
import { keptUntil } from "./expiry";
import type { Job } from "./job";

/** Queues the work and returns its id. Authorize first, so that a refusal comes at once and not as a failed job. */
export async function startJob<Input>(
  ctx: Context,
  actor: Actor,
  orgId: string | null,
  job: Job<Input>,
  input: NoInfer<Input>,
): Promise<string> {
  // A Bearer token has no console rights, and must not come by its user's when they are read again.
  if (actor.kind === "anonymous" || actor.grants.length === 0) throw denial(actor);
  const run = {
    orgId,
    name: job.name,
    actorKind: actor.kind,
    actorId: actorId(actor),
    ip: actor.ip,
    grants: actor.grants,
    sealedInput: await ctx.vault.seal(JSON.stringify({ input, overridesTests: actor.overridesTests })),
    createdAt: ctx.now(),
    expiresAt: keptUntil(ctx, "run"),
  };
  return ctx.db.transaction(async (tx) => {
    const { id } = only(
      await onViolation(tx.insert(jobRuns).values(run).returning({ id: jobRuns.id }), {
        job_runs_org_id_organizations_id_fk: () => new Refusal("organization.not_found"),
      }),
    );
    await enqueue(tx, job.task, { id });
    return id;
  });
}
