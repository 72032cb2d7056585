import { z } from "zod";
import { objectId } from "@/lib/casdoor/shapes";
import { copyRevision, copyRules } from "@/lib/rules/copy-rules";
import { ruleSetNamed } from "@/lib/rules/open-rule-set";
import { copyRequest } from "@/lib/rules/schemas";
import { ok } from "./envelope";
import type { Routes } from "./types";

const querystring = z.object({ id: objectId });

/** For services that hold a copy of a rule set and decide by themselves. */
export const ruleCopyRoutes: Routes = (api, ctx) => {
  api.post("/api/load-rules", { schema: { querystring, body: copyRequest } }, async ({ actor, query, body }) => {
    const set = await ruleSetNamed(ctx, actor, query.id, "read");
    return ok(await copyRules(ctx, actor, set.id, body.filters));
  });

  api.get("/api/get-rules-revision", { schema: { querystring } }, async ({ actor, query }) => {
    const set = await ruleSetNamed(ctx, actor, query.id, "read");
    return ok(await copyRevision(ctx, actor, set.id));
  });
};
