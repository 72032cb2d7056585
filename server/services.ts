import type { Context } from "@/lib/context";
import { decisionLogWriter } from "@/lib/decision-log/service";
import { jobsLane, logoutLane, mailLane, scheduleLane, webhookLane } from "@/lib/jobs/lanes";
import { worker } from "@/lib/jobs/worker";
import { optInEventWriter } from "@/lib/opt-in-events/service";
import { policyService } from "@/lib/policies/service";
import { scheduler } from "@/lib/schedules/scheduler";
import type { RunningService, Service, ServiceStatus } from "@/lib/services";
import { staticPolicies } from "@/lib/static-policies/service";
import { leftToWorkers } from "./node-role";

/** Every background service. They start in this order and stop in reverse. */
export const services: Service[] = [
  policyService(),
  staticPolicies(),
  optInEventWriter,
  decisionLogWriter,
  ...[jobsLane, mailLane, logoutLane, webhookLane, scheduleLane].map(worker).map(leftToWorkers),
  leftToWorkers(scheduler),
];

export interface RunningServices {
  /** False while a service that is not optional reports trouble. */
  healthy(): boolean;
  stop(): Promise<void>;
}

const healthCheckMs = 5000;

function statusOf(running: RunningService): ServiceStatus {
  const { ok, detail } = running.health?.() ?? { ok: true };
  return { state: ok ? "healthy" : "unhealthy", detail };
}

/** Starts the services. If one that is not optional fails, stops those before it and throws. */
export async function startServices(ctx: Context, list: Service[]): Promise<RunningServices> {
  const started: { service: Service; running: RunningService; wasOk: boolean }[] = [];

  const monitor = setInterval(() => {
    for (const entry of started) {
      const { ok, detail } = entry.running.health?.() ?? { ok: true };
      if (ok === entry.wasOk) continue;
      entry.wasOk = ok;
      if (ok) ctx.log.info(`Service ${entry.service.name} has recovered`);
      else ctx.log.warn({ detail }, `Service ${entry.service.name} is unhealthy`);
    }
  }, healthCheckMs).unref();

  async function stop(): Promise<void> {
    clearInterval(monitor);
    for (const { service, running } of started.splice(0).reverse()) {
      await running.stop().catch((err: unknown) => ctx.log.error({ err }, `Service ${service.name} failed to stop`));
    }
  }

  for (const service of list) {
    try {
      const reason = service.skip?.(ctx);
      if (reason) {
        ctx.log.info(`Service ${service.name} is off: ${reason}`);
        ctx.services.set(service.name, () => ({ state: "off", detail: reason }));
        continue;
      }
      const running = await service.start(ctx);
      started.push({ service, running, wasOk: true });
      ctx.services.set(service.name, () => statusOf(running));
    } catch (err) {
      if (!service.optional) {
        await stop();
        throw err;
      }
      ctx.log.error({ err }, `Service ${service.name} failed to start; continuing without it`);
      ctx.services.set(service.name, () => ({ state: "failed", detail: "It did not start. The log says why." }));
    }
  }

  return {
    healthy: () => started.every(({ service, running }) => service.optional || (running.health?.().ok ?? true)),
    stop,
  };
}
