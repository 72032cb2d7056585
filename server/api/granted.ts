import { z } from "zod";
import { objectId } from "@/lib/casdoor/shapes";
import { listGranted } from "@/lib/policies/list-granted";
import { ok } from "./envelope";
import { REVISION_HEADER } from "./revisions";
import type { Routes } from "./types";

// SDKs send a parameter they do not use as an empty string.
const querystring = z.object({ userId: z.preprocess((value) => value || undefined, objectId.optional()) });

export const grantedRoutes: Routes = (api, ctx) => {
  for (const kind of ["objects", "actions", "roles"] as const) {
    api.get(`/api/get-all-${kind}`, { schema: { querystring } }, async ({ actor, query }, reply) => {
      const { names, revision } = await listGranted(ctx, actor, kind, query.userId);
      reply.header(REVISION_HEADER, revision);
      return ok(names);
    });
  }
};
