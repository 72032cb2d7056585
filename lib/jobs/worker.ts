import { EventEmitter } from "node:events";
import { Logger, runTaskList, type TaskList, type WorkerEvents, type WorkerPool } from "graphile-worker";
import type { Context } from "@/lib/context";
import type { Health, RunningService, Service } from "@/lib/services";
import { enqueue } from "./enqueue";
import { beat, HEARTBEAT_MS } from "./heartbeat";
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

async function startWorker(ctx: Context, lane: Lane): Promise<RunningService> {
  let pool = startPool(ctx, lane);
  let health: Health = { ok: true };

  async function keepAlive(): Promise<void> {
    try {
      // A pool gives up when the database stays away for long.
      if (!pool._active) pool = startPool(ctx, lane);
      await beat(ctx.db, pool.id);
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
      if (pool._active) await pool.gracefulShutdown();
    },
  };
}

function startPool(ctx: Context, { concurrency, tasks }: Lane): WorkerPool {
  const shares = createShares(concurrency);
  const taskList: TaskList = {};
  for (const task of tasks) {
    taskList[task.name] = async (payload, { job, abortSignal }) => {
      const [group] = Object.keys(job.flags ?? {});
      const release = group ? shares.take(group) : undefined;
      // Workers that woke together have fetched more than the group's share. This job goes back to its place.
      if (group && !release) return enqueue(ctx.db, task, payload, { group, runAt: job.run_at });
      try {
        await task.run(ctx, task.payload.parse(payload), abortSignal);
      } finally {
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
  return pool;
}
