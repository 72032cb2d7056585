import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { casdoorFilters, casdoorRule, fitted, toCasdoorRule } from "@/lib/casdoor/rules";
import { objectId, type ObjectId } from "@/lib/casdoor/shapes";
import { isRefusal } from "@/lib/refusal";
import type { RefusalCode } from "@/lib/refusal-codes";
import { importRules } from "@/lib/rules/import-rules";
import { modelOf, ruleSetNamed } from "@/lib/rules/open-rule-set";
import { exportRules, findRules } from "@/lib/rules/read-rules";
import { importOptions } from "@/lib/rules/schemas";
import { addRule, removeRule, replaceRule } from "@/lib/rules/write-rules";
import { affected, ok, type Envelope } from "./envelope";
import { asDownload, uploaded, uploadRoutes } from "./files";
import { spool } from "./spool";
import type { Routes } from "./types";

const querystring = z.looseObject({ id: objectId });

/** Casdoor answers `Unaffected` where the console would say why nothing happened. */
async function unless(code: RefusalCode, write: Promise<unknown>): Promise<Envelope> {
  try {
    await write;
    return affected(true);
  } catch (error) {
    if (isRefusal(error, code)) return affected(false);
    throw error;
  }
}

export const ruleRoutes: Routes = (api, ctx) => {
  async function forWriting(actor: Actor, id: ObjectId) {
    const set = await ruleSetNamed(ctx, actor, id, "update");
    return { setId: set.id, columns: (await modelOf(ctx.db, set)).columns };
  }

  api.get("/api/get-policies", { schema: { querystring } }, async ({ actor, query }) => {
    const set = await ruleSetNamed(ctx, actor, query.id, "read");
    // With an adapter named, Casdoor only tests the connection to it.
    return ok(query.adapterId ? null : (await findRules(ctx, actor, set.id, [])).map(toCasdoorRule));
  });

  api.post("/api/get-filtered-policies", { schema: { querystring, body: casdoorFilters } }, async (request) => {
    const set = await ruleSetNamed(ctx, request.actor, request.query.id, "read");
    const found = await findRules(ctx, request.actor, set.id, request.body);
    return ok(found.length > 0 ? found.map(toCasdoorRule) : null);
  });

  api.post("/api/add-policy", { schema: { querystring, body: casdoorRule } }, async ({ actor, query, body }) => {
    const { setId, columns } = await forWriting(actor, query.id);
    return unless("rule.exists", addRule(ctx, actor, setId, fitted(body, columns)));
  });

  const oldAndNew = z.tuple([casdoorRule, casdoorRule]);
  api.post("/api/update-policy", { schema: { querystring, body: oldAndNew } }, async ({ actor, query, body }) => {
    const { setId, columns } = await forWriting(actor, query.id);
    return unless("rule.not_found", replaceRule(ctx, actor, setId, fitted(body[0], columns), fitted(body[1], columns)));
  });

  api.post("/api/remove-policy", { schema: { querystring, body: casdoorRule } }, async ({ actor, query, body }) => {
    const { setId, columns } = await forWriting(actor, query.id);
    return unless("rule.not_found", removeRule(ctx, actor, setId, fitted(body, columns)));
  });

  api.get("/api/export-policies", { schema: { querystring } }, async ({ actor, query }, reply) => {
    const set = await ruleSetNamed(ctx, actor, query.id, "read");
    const file = await exportRules(ctx, actor, set.id, spool);
    return asDownload(reply, `${set.name}.csv`).send(file);
  });

  uploadRoutes(api, (files) => {
    // Strict, or a misspelt `dryRun` would write.
    const schema = { querystring: z.strictObject({ id: objectId, ...importOptions.shape }) };
    files.post("/api/import-policies", { schema }, async (request, reply) => {
      const { actor, query } = request;
      const set = await ruleSetNamed(ctx, actor, query.id, "update");
      const file = await spool(uploaded(request, reply));
      return ok(await importRules(ctx, actor, set.id, file, query).finally(() => file.destroy()));
    });
  });
};
