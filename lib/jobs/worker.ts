import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Logger, runTaskList, type TaskList, type WorkerEvents, type WorkerPool } from "graphile-worker";
import type { Context } from "@/lib/context";
import type { Health, RunningService, Service } from "@/lib/services";
import { enqueue } from "./enqueue";
import { beat, HEARTBEAT_MS, longHeldJobs } from "./heartbeat";
import { createShares } from "./shares";
import type { Task } from "./task";

/** Tasks that share workers. Slow work gets a lane of its own, where it cannot hold up the rest. */
export interface Lane {
  name: string;
  concurrency: number;
  tasks: Task[];
}

/** The service that runs one lane's jobs on this node. */
export function worker(lane: Lane): Service {
  return { name: `${lane.name} queue`, optional: true, start: (ctx) => startWorker(ctx, lane) };
}

/** How long a stop waits for the queue to note that its jobs have ended. Those it has not noted run again. */
const BOOKKEEPING_MS = 2000;

async function startWorker(ctx: Context, lane: Lane): Promise<RunningService> {
  // A lane holds one connection for as long as it listens, which must not be one of those that requests share.
  ctx.pool.options.max += 1;
  const running = new Set<Promise<void>>();
  let pool = startPool(ctx, lane, running);
  let health: Health = { ok: true };

  async function keepAlive(): Promise<void> {
    try {
      // A pool gives up the first time that it cannot note a job's end. Its jobs are freed as a dead worker's are.
      if (!pool._active) pool = startPool(ctx, lane, running);
      await beat(ctx.db, pool.id);
      // A fetch whose answer was lost has locked a job that nobody runs, and only a pool's end frees its jobs.
      const underWay = running.size;
      if ((await longHeldJobs(ctx.db, pool.id)) > underWay) void Promise.allSettled([pool.gracefulShutdown()]);
      health = { ok: true };
    } catch {
      health = { ok: false, detail: "The queue cannot reach the database." };
    }
  }

  let beating = keepAlive();
  await beating;
  const timer = setInterval(() => (beating = keepAlive()), HEARTBEAT_MS).unref();

  return {
    health: () => health,
    async stop() {
      clearInterval(timer);
      await beating;
      // Without its database, the queue's own shutdown can retry for hours, or never settle.
      const stopped = Promise.allSettled([pool.gracefulShutdown()]);
      do {
        await Promise.allSettled(running);
        await Promise.race([stopped, sleep(BOOKKEEPING_MS, undefined, { ref: false })]);
      } while (running.size > 0);
    },
  };
}

function startPool(ctx: Context, { concurrency, tasks }: Lane, running: Set<Promise<void>>): WorkerPool {
  const shares = createShares(concurrency);
  const taskList: TaskList = {};
  for (const task of tasks) {
    taskList[task.name] = async (payload, { job, abortSignal }) => {
      const [group] = Object.keys(job.flags ?? {});
      const release = group ? shares.take(group) : undefined;
      // Workers that woke together have fetched more than the group's share. This job goes back to its place.
      if (group && !release) return enqueue(ctx.db, task, payload, { group, runAt: job.run_at });
      const run = task.payload.parseAsync(payload).then((parsed) => task.run(ctx, parsed, abortSignal));
      running.add(run);
      try {
        await run;
      } finally {
        running.delete(run);
        release?.();
      }
    };
  }

  // The queue's own log lines quote payloads, so what matters is logged from its events.
  const logger = new Logger(() => () => {});
  const events: WorkerEvents = new EventEmitter();
  events.on("job:error", ({ job, error: err }) => {
    const details = { err, task: job.task_identifier, job: job.id, attempt: job.attempts };
    if (job.attempts < job.max_attempts) ctx.log.warn(details, "A job failed, and will be tried again");
    else ctx.log.error(details, "A job failed for the last time");
  });

  const options = { concurrency, logger, events, noHandleSignals: true, forbiddenFlags: () => shares.full() };
  // Unbatched, nobody awaits the query that ends a job: a stop would not wait for it, and its failure ends the process.
  const preset = { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } };
  const pool = runTaskList({ ...options, preset }, taskList, ctx.pool);
  pool.promise.catch((err: unknown) => ctx.log.error({ err }, "The job queue stopped"));
  giveUpAfterFalseStart(ctx, pool, events);
  return pool;
}

/** A pool looks up its tasks once and keeps even a failure, after which it would look alive and never run a job. */
function giveUpAfterFalseStart(ctx: Context, pool: WorkerPool, events: WorkerEvents): void {
  let fetched = false;
  events.once("job:start", () => (fetched = true));
  events.once("worker:getJob:empty", () => (fetched = true));
  events.once("worker:getJob:error", ({ error: err }) => {
    if (fetched) return;
    ctx.log.warn({ err }, "The job queue could not start, and will be tried again");
    // Not at once: a worker that is stopped while it handles an error prints it.
    setImmediate(() => void Promise.allSettled([pool.gracefulShutdown()]));
  });
}
