import { lte } from "drizzle-orm";
import { jobFiles, jobRuns } from "@/db/schema";
import type { Context } from "@/lib/context";

const HOURS_KEPT = { run: 24, file: 2 };

export function keptUntil(ctx: Context, what: keyof typeof HOURS_KEPT): Date {
  return new Date(ctx.now().getTime() + HOURS_KEPT[what] * 3_600_000);
}

/** Deletes the runs and files that have expired, and says how many. They were out of reach already. */
export async function pruneJobs(ctx: Context): Promise<number> {
  const runs = await ctx.db.delete(jobRuns).where(lte(jobRuns.expiresAt, ctx.now())).returning({ id: jobRuns.id });
  const files = await ctx.db.delete(jobFiles).where(lte(jobFiles.expiresAt, ctx.now())).returning({ id: jobFiles.id });
  return runs.length + files.length;
}
