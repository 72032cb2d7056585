import { sql } from "drizzle-orm";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import * as lanes from "@/lib/jobs/lanes";
import type { ServiceStatus } from "@/lib/services";

export interface ServiceView extends ServiceStatus {
  id: string;
}

export interface LaneView {
  id: string;
  running: number;
  /** Due, and not yet taken by a worker. */
  waiting: number;
  /** Not due yet, such as a retry. */
  later: number;
  /** Out of attempts. */
  dead: number;
  waitingSince: Date | null;
}

/** The services of the node that is asked. */
export async function listServices(ctx: Context, actor: Actor): Promise<ServiceView[]> {
  authorize(ctx, actor, null, "system", "read");
  return [...ctx.services].map(([id, status]) => ({ id, ...status() }));
}

/** The queue that all nodes share. It runs on the database's clock. */
export async function listLanes(ctx: Context, actor: Actor): Promise<LaneView[]> {
  authorize(ctx, actor, null, "system", "read");
  const { rows } = await ctx.db.execute<{ task: string; state: string; jobs: number; since: number }>(sql`
    select
      task_identifier as task,
      case
        when locked_at is not null then 'running'
        when attempts >= max_attempts then 'dead'
        when run_at > now() then 'later'
        else 'waiting'
      end as state,
      count(*)::int as jobs,
      extract(epoch from min(run_at))::float8 * 1000 as since
    from graphile_worker.jobs
    group by 1, 2`);

  const views = Object.values(lanes).map(({ name, tasks }) => {
    const groups = (state: string) =>
      rows.filter((row) => row.state === state && tasks.some((task) => task.name === row.task));
    const count = (state: string) => groups(state).reduce((sum, { jobs }) => sum + jobs, 0);
    const times = groups("waiting").map(({ since }) => since);
    return {
      id: name,
      running: count("running"),
      waiting: count("waiting"),
      later: count("later"),
      dead: count("dead"),
      waitingSince: times.length > 0 ? new Date(Math.min(...times)) : null,
    };
  });
  return views.sort((a, b) => a.id.localeCompare(b.id));
}
