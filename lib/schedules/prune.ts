import { and, inArray, lt, sql } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { auditEvents, decisionLog, deliveries } from "@/db/schema";
import { pruneJobs } from "@/lib/job-runs/expiry";
import { BATCH, deleteBatch, inBatches } from "./batches";
import { counted, type ScheduledTask } from "./scheduled-task";
import type { Setting } from "./schemas";

const DAY_MS = 86_400_000;

interface Retention extends Setting {
  noun: [one: string, many?: string];
  /** Removes one batch of what is older than `cutoff`. */
  remove(db: Database, cutoff: Date): Promise<number>;
}

const retentions: Retention[] = [
  {
    name: "auditDays",
    label: "Days to keep audit events",
    initial: 365,
    noun: ["audit event"],
    remove: (db, cutoff) => deleteBatch(db, auditEvents, lt(auditEvents.at, cutoff)),
  },
  {
    name: "decisionDays",
    label: "Days to keep logged decisions",
    initial: 7,
    noun: ["logged decision"],
    remove: (db, cutoff) => deleteBatch(db, decisionLog, lt(decisionLog.at, cutoff)),
  },
  {
    name: "deliveryDays",
    label: "Days to keep finished deliveries",
    initial: 30,
    noun: ["delivery", "deliveries"],
    remove(db, cutoff) {
      const { state, lastAttemptAt, createdAt } = deliveries;
      const old = sql`coalesce(${lastAttemptAt}, ${createdAt}) < ${cutoff}`;
      return deleteBatch(db, deliveries, and(inArray(state, ["success", "failed"]), old));
    },
  },
  {
    name: "deadJobDays",
    label: "Days to keep dead queue jobs",
    initial: 14,
    noun: ["dead queue job"],
    async remove(db, cutoff) {
      const { rows } = await db.execute(sql`
        select id from graphile_worker.complete_jobs(array(
          select id from graphile_worker.jobs
          where attempts >= max_attempts and locked_at is null and run_at < ${cutoff}
          limit ${BATCH}
        ))`);
      return rows.length;
    },
  },
];

export const prune: ScheduledTask = {
  title: "Prune old records",
  description: "Deletes old audit events, logged decisions, deliveries and jobs. Policy revisions stay.",
  everyMinutes: 60,
  settings: retentions.map(({ name, label, initial }) => ({ name, label, initial })),
  async run(ctx, days, signal) {
    const removed: string[] = [];
    for (const { name, noun, remove } of retentions) {
      if (days[name] === 0) continue;
      const cutoff = new Date(ctx.now().getTime() - days[name] * DAY_MS);
      const count = await inBatches(() => remove(ctx.db, cutoff), signal);
      if (count > 0) removed.push(counted(count, ...noun));
    }
    // Jobs and their files carry their own expiry.
    const jobs = await pruneJobs(ctx);
    if (jobs > 0) removed.push(counted(jobs, "job or job file", "jobs and job files"));
    return removed.length > 0 ? `Removed ${new Intl.ListFormat("en").format(removed)}.` : "Nothing was old enough.";
  },
};
