import type { FastifyReply } from "fastify";
import { parseDecisionQuery, parseRequest, parseRequests } from "@/lib/casdoor/enforce";
import { decide, decideBatch, type Decisions } from "@/lib/policies/decide";
import { ok, type Envelope } from "./envelope";
import { REVISION_HEADER } from "./revisions";
import type { Routes } from "./types";

interface Asking {
  Querystring: Record<string, unknown>;
}

function present(reply: FastifyReply, { answers, labels, revision }: Decisions<unknown>): Envelope {
  reply.header(REVISION_HEADER, revision);
  return ok(answers, labels);
}

export const decisionRoutes: Routes = (api, ctx) => {
  api.post<Asking>("/api/enforce", ({ actor, query, body }, reply) => {
    const decided = decide(ctx, actor, parseDecisionQuery(query), parseRequest(body));
    if ("then" in decided) return decided.then((later) => present(reply, later));
    // Replies that are ready together leave together: waking a caller on this machine costs more than deciding.
    setImmediate(() => reply.send(present(reply, decided)));
  });

  api.post<Asking>("/api/batch-enforce", async ({ actor, query, body }, reply) =>
    present(reply, await decideBatch(ctx, actor, parseDecisionQuery(query), parseRequests(body))),
  );
};
