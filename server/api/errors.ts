import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { asRefusal } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { refused } from "./envelope";

export function refusalFor(error: FastifyError, request: FastifyRequest): Refusal {
  const known = asRefusal(error);
  if (known) return known;

  const [issue] = error.validation ?? [];
  if (issue) {
    const field = issue.instancePath.slice(1).replaceAll("/", ".") || undefined;
    return new Refusal("input.invalid", { field, message: `${field ?? error.validationContext}: ${issue.message}` });
  }
  if (error.statusCode === 413) return new Refusal("input.too_large");
  if (error.statusCode && error.statusCode < 500) return new Refusal("input.invalid", { message: error.message });

  request.log.error({ err: error, reqId: request.id, route: request.routeOptions.url }, "A request failed");
  return new Refusal("server.error", {
    message: `Something went wrong on the server. Look for ${request.id} in its log.`,
  });
}

export function sendError(error: FastifyError, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const refusal = refusalFor(error, request);
  if (refusal.retryAfterSeconds) reply.header("retry-after", refusal.retryAfterSeconds);
  return reply.code(refusal.status).send(refused(refusal));
}
