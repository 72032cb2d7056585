import type { FastifyInstance } from "fastify";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { system } from "@/lib/access/actor";
import { events } from "@/lib/changes/events";
import type { Context } from "@/lib/context";
import { asRefusal } from "@/lib/database-errors";
import { databaseAnswers, inTime } from "@/lib/system/probe";
import { listLanes } from "@/lib/system/read-system";
import { routeOf } from "./requests";

export interface Metrics {
  contentType: string;
  /** Prometheus's text format. */
  read(): Promise<string>;
}

declare module "fastify" {
  interface FastifyInstance {
    /** Absent without GATEHOUSE_METRICS_TOKEN, so that no request pays for what nobody can read. */
    metrics?: Metrics;
  }
}

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 2.5, 10];

/** No label holds a name that a user chose, so the number of series does not grow with the data. */
export function collectMetrics(app: FastifyInstance, ctx: Context): void {
  if (!ctx.config.metricsToken) return;
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  measureRequests(app, registry);
  measureNode(ctx, registry);
  const refreshDatabase = measureDatabase(ctx, registry);
  app.decorate("metrics", {
    contentType: registry.contentType,
    read: () => refreshDatabase().then(() => registry.metrics()),
  });
}

function measureRequests(app: FastifyInstance, registry: Registry): void {
  const durations = new Histogram({
    name: "gatehouse_request_duration_seconds",
    help: "Time to answer a request.",
    labelNames: ["route", "status"],
    buckets: SECONDS,
    registers: [registry],
  });
  app.addHook("onResponse", (request, reply, done) => {
    durations.observe({ route: routeOf(request), status: reply.statusCode }, reply.elapsedTime / 1000);
    done();
  });

  const refusals = new Counter({
    name: "gatehouse_refusals_total",
    help: "Refusals by the API, most of which have HTTP status 200.",
    labelNames: ["code"],
    registers: [registry],
  });
  app.addHook("onError", (_request, _reply, error, done) => {
    const refusal = asRefusal(error);
    if (refusal) refusals.inc({ code: refusal.code });
    done();
  });
}

function measureNode({ eventCounts, services, pool }: Context, registry: Registry): void {
  new Counter({
    name: "gatehouse_events_total",
    help: "Audit events that this node has committed.",
    labelNames: ["event"],
    registers: [registry],
    collect() {
      this.reset();
      // A series that began at 1 would hide its first event from rate().
      for (const event of Object.keys(events)) this.inc({ event }, eventCounts.get(event) ?? 0);
    },
  });
  new Gauge({
    name: "gatehouse_service_up",
    help: "Whether a background service is healthy. One that is switched off is left out.",
    labelNames: ["service"],
    registers: [registry],
    collect() {
      for (const [service, status] of services) {
        const { state } = status();
        if (state !== "off") this.set({ service }, Number(state === "healthy"));
      }
    },
  });
  new Gauge({
    name: "gatehouse_database_connections",
    help: "Connections in this node's pool, and queries waiting for one.",
    labelNames: ["state"],
    registers: [registry],
    collect() {
      this.set({ state: "busy" }, pool.totalCount - pool.idleCount);
      this.set({ state: "idle" }, pool.idleCount);
      this.set({ state: "waiting" }, pool.waitingCount);
    },
  });
}

/** The function it returns asks the database. It never rejects: an outage is when the other metrics matter most. */
function measureDatabase(ctx: Context, registry: Registry): () => Promise<void> {
  const registers = [registry];
  const up = new Gauge({ name: "gatehouse_database_up", help: "Whether the database answers this node.", registers });
  const jobs = new Gauge({
    name: "gatehouse_jobs",
    help: "Jobs in the queue that all nodes share.",
    labelNames: ["lane", "state"],
    registers,
  });
  const delay = new Gauge({
    name: "gatehouse_job_delay_seconds",
    help: "How long the oldest due job has waited for a worker.",
    labelNames: ["lane"],
    registers,
  });

  return async () => {
    const [answers, lanes = []] = await Promise.all([databaseAnswers(ctx), inTime(listLanes(ctx, system))]);
    const now = ctx.now().getTime();
    up.set(Number(answers));
    jobs.reset();
    delay.reset();
    for (const { id: lane, waitingSince, ...counts } of lanes) {
      for (const [state, count] of Object.entries(counts)) jobs.set({ lane, state }, count);
      delay.set({ lane }, waitingSince ? Math.max(0, now - waitingSince.getTime()) / 1000 : 0);
    }
  };
}
