import type { FastifyInstance } from "fastify";
import { Refusal } from "@/lib/refusal";
import type { Service } from "@/lib/services";
import { refused } from "./api/envelope";

/** The same service, but off on a web node. */
export function leftToWorkers(service: Service): Service {
  return { ...service, skip: (ctx) => (ctx.config.role === "web" ? "GATEHOUSE_ROLE is web" : service.skip?.(ctx)) };
}

const monitoring = /^\/api\/(?:health|live|metrics)(?:\/|$)/;

/** Leaves a worker node only the routes that watch it. */
export function refuseVisitors(app: FastifyInstance): void {
  const refusal = new Refusal("server.worker_only");
  app.addHook("onRequest", (request, reply, done) => {
    if (monitoring.test(request.routeOptions.url ?? "")) done();
    else void reply.code(refusal.status).send(refused(refusal));
  });
}
