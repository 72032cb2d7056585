import { eq, sql } from "drizzle-orm";
import { jobFiles, organizations } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { actorId } from "./actors";
import { pruneJobs } from "./expiry";
import { saveFile, type FileContent } from "./files";
import { jobs } from "./registry";
import { UPLOAD_BYTES_LIMIT } from "./schemas";

const BYTES_PER_ACTOR = 10 * UPLOAD_BYTES_LIMIT;

/** Stores a file for a job to read, and returns its id. `content` is left unread until the actor is authorized. */
export async function uploadFile(
  ctx: Context,
  actor: Actor,
  { job, owner }: { job: string; owner?: string },
  content: FileContent,
): Promise<string> {
  const right = jobs.find(({ name }) => name === job)?.upload;
  if (!right) throw new Refusal("input.invalid", { message: "No job of this name takes a file.", field: "job" });
  const [org] = owner ? await ctx.db.select().from(organizations).where(eq(organizations.name, owner)) : [];
  authorize(ctx, actor, org?.id ?? null, right.resource, right.action);

  await pruneJobs(ctx);
  // A file that is still arriving counts as the largest it may become.
  const held = sql`coalesce(sum(coalesce(${jobFiles.size}, ${UPLOAD_BYTES_LIMIT})), 0)`.mapWith(Number);
  const own = sql`${jobFiles.actorId} is not distinct from ${actorId(actor)}`;
  if (only(await ctx.db.select({ held }).from(jobFiles).where(own)).held >= BYTES_PER_ACTOR) {
    throw new Refusal("job.too_many_files");
  }
  return saveFile(ctx, actor, content);
}
