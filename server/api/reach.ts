import { Readable } from "node:stream";
import type { FastifyReply } from "fastify";
import { z } from "zod";
import { objectId } from "@/lib/casdoor/shapes";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { reachCsv } from "@/lib/reach/csv";
import { listWhatCan, listWhoCan } from "@/lib/reach/read-reach";
import { reachQuestion, type Reach } from "@/lib/reach/schemas";
import { name } from "@/lib/schemas";
import { ok } from "./envelope";
import { asDownload } from "./files";
import { REVISION_HEADER } from "./revisions";
import type { Routes } from "./types";

const format = z.enum(["json", "csv"]).default("json");

function download(reply: FastifyReply, subject: string, reach: Reach): FastifyReply {
  const file = `${subject}${reach.gaps.length > 0 ? "-incomplete" : ""}.csv`;
  return asDownload(reply, file).send(Readable.from(reachCsv(reach)));
}

export const reachRoutes: Routes = (api, ctx) => {
  const whoQuery = reachQuestion.extend({ owner: name, format });
  api.get("/api/who-can", { schema: { querystring: whoQuery } }, async ({ actor, query }, reply) => {
    const org = await getOrganizationByName(ctx, actor, query.owner);
    const reach = await listWhoCan(ctx, actor, org.id, query);
    const { access, gaps, revision } = reach;
    reply.header(REVISION_HEADER, revision);
    if (query.format === "csv") return download(reply, "who-can", reach);
    return ok(
      access.map(({ user }) => user),
      { complete: gaps.length === 0, gaps, reasons: access.map(({ reasons }) => reasons) },
    );
  });

  const whatQuery = z.object({ userId: objectId, format });
  api.get("/api/what-can", { schema: { querystring: whatQuery } }, async ({ actor, query }, reply) => {
    const org = await getOrganizationByName(ctx, actor, query.userId.owner);
    const reach = await listWhatCan(ctx, actor, org.id, { name: query.userId.name });
    const { access, gaps, revision } = reach;
    reply.header(REVISION_HEADER, revision);
    if (query.format === "csv") return download(reply, `what-${reach.user.name}-can`, reach);
    return ok(access, { complete: gaps.length === 0, gaps });
  });
};
