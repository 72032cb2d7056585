import { z } from "zod";
import { restoreRevision } from "@/lib/history/restore-revision";
import { revisionNumber } from "@/lib/history/schemas";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { ok } from "./envelope";
import type { Routes } from "./types";

const querystring = z.object({ owner: z.string().min(1), revision: revisionNumber, head: revisionNumber.optional() });

export const historyRoutes: Routes = (api, ctx) => {
  api.post("/api/rollback-policy", { schema: { querystring } }, async ({ actor, query: { owner, ...restore } }) => {
    const { id: orgId } = await getOrganizationByName(ctx, actor, owner);
    return ok({ revision: await restoreRevision(ctx, actor, { orgId, ...restore }) });
  });
};
