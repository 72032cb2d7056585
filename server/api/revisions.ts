import type { FastifyReply, FastifyRequest, onSendHookHandler } from "fastify";
import { z } from "zod";
import { latestRevision } from "@/lib/policies/decide";
import type { Routes } from "./types";

export const REVISION_HEADER = "Gatehouse-Revision";

const POLICY_ROUTE = /^\/api\/(get|add|update|delete)-(role|permission|model|adapter|enforcer)|-polic(y|ies)$/;

const naming = z.object({ id: z.string().optional(), owner: z.string().optional() }).catch({});

function organizationNamed({ query, body }: FastifyRequest): string | undefined {
  const { id, owner } = naming.parse(query);
  return id?.split("/")[0] || owner || naming.parse(body).owner;
}

/** Adds the revision to the replies of the routes declared after it. */
export const revisionHeaders: Routes = (api, ctx) => {
  // Read before the handler runs, so that a reply is never older than it says.
  async function current(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const orgName = organizationNamed(request);
    const revision = orgName ? await latestRevision(ctx, request.actor, orgName) : undefined;
    if (revision !== undefined) reply.header(REVISION_HEADER, revision);
  }

  const written: onSendHookHandler = (request, reply, payload, done) => {
    const revision = ctx.policies.writtenBy(request.actor);
    if (revision !== undefined) reply.header(REVISION_HEADER, revision);
    done(null, payload);
  };

  api.addHook("onRoute", (route) => {
    if (POLICY_ROUTE.test(route.url)) route.preValidation = [route.preValidation ?? [], current].flat();
    if (route.method === "POST") route.onSend = [route.onSend ?? [], written].flat();
  });
};
