import { and, eq, gt } from "drizzle-orm";
import { jobRuns, type JobRun } from "@/db/schema";
import type { Actor, Grant } from "@/lib/access/actor";
import { denial, holds } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { actorId } from "./actors";
import { openFile, type StoredFile } from "./files";
import type { JobView } from "./schemas";

/** A result shows what its starter could see. So it is for them, while they keep those rights, and for owners. */
function mayRead(ctx: Context, actor: Actor, run: JobRun): boolean {
  if (holds(ctx, actor, { role: "owner", orgId: null })) return true;
  const has = (grant: Grant): boolean =>
    actor.grants.some(({ role, orgId }) => role === grant.role && orgId === grant.orgId) || holds(ctx, actor, grant);
  return actor.kind === run.actorKind && actorId(actor) === run.actorId && (run.grants as Grant[]).every(has);
}

async function readableRun(ctx: Context, actor: Actor, id: string): Promise<JobRun> {
  const [run] = await ctx.db
    .select()
    .from(jobRuns)
    .where(and(eq(jobRuns.id, id), gt(jobRuns.expiresAt, ctx.now())));
  if (!run) throw actor.grants.length > 0 ? new Refusal("job.not_found") : denial(actor);
  if (!mayRead(ctx, actor, run)) throw denial(actor);
  return run;
}

async function view(ctx: Context, { id, name, state, progress, sealedResult, error }: JobRun): Promise<JobView> {
  const result = sealedResult === null ? null : (JSON.parse(await ctx.vault.open(sealedResult)) as JobView["result"]);
  return { id, name, state, progress, result, error };
}

export async function getJob(ctx: Context, actor: Actor, id: string): Promise<JobView> {
  return view(ctx, await readableRun(ctx, actor, id));
}

/** The file that a job ended on. */
export async function getJobFile(ctx: Context, actor: Actor, id: string): Promise<StoredFile & { name: string }> {
  const run = await readableRun(ctx, actor, id);
  const file = (await view(ctx, run)).result?.file;
  if (!file) throw new Refusal("job.no_file");
  return { ...(await openFile(ctx, run.actorId, file.id)), name: file.name };
}
