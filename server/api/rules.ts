import type { FastifyRequest } from "fastify";
import { z } from "zod";
import type { Actor } from "@/lib/access/actor";
import { casdoorFilters, casdoorRule, fitted, toCasdoorRule } from "@/lib/casdoor/rules";
import { objectId, type ObjectId } from "@/lib/casdoor/shapes";
import { isRefusal, Refusal } from "@/lib/refusal";
import type { RefusalCode } from "@/lib/refusal-codes";
import { importRules } from "@/lib/rules/import-rules";
import { modelOf, ruleSetNamed } from "@/lib/rules/open-rule-set";
import { exportRules, findRules } from "@/lib/rules/read-rules";
import { IMPORT_BYTES_LIMIT, importOptions } from "@/lib/rules/schemas";
import { addRule, removeRule, replaceRule } from "@/lib/rules/write-rules";
import { affected, ok, type Envelope } from "./envelope";
import { spool } from "./spool";
import type { Api, Routes } from "./types";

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

async function* upload({ raw, headers }: FastifyRequest): AsyncGenerator<Buffer> {
  if (Number(headers["content-length"]) > IMPORT_BYTES_LIMIT) throw new Refusal("rule.file_too_large");
  if (headers["content-type"]?.startsWith("multipart/")) {
    throw new Refusal("input.invalid", { message: "Send the file itself as the body, as curl's --data-binary does." });
  }
  let size = 0;
  // Destroying the request would take the refusal's connection with it.
  for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > IMPORT_BYTES_LIMIT) throw new Refusal("rule.file_too_large");
    yield chunk;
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
    const name = encodeURIComponent(set.name).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
    reply.header("content-disposition", `attachment; filename*=UTF-8''${name}.csv`);
    return reply.type("text/csv; charset=utf-8").header("x-content-type-options", "nosniff").send(file);
  });

  // In a scope of its own, where the body is left unread until the caller is authorized.
  void api.register(async (files: Api) => {
    files.removeAllContentTypeParsers();
    files.addContentTypeParser("*", (_request, _body, done) => done(null));
    // Strict, or a misspelt `dryRun` would write.
    const schema = { querystring: z.strictObject({ id: objectId, ...importOptions.shape }) };
    files.post("/api/import-policies", { schema }, async (request, reply) => {
      const { actor, query } = request;
      const set = await ruleSetNamed(ctx, actor, query.id, "update");
      const file = await spool(upload(request)).catch((error: unknown) => {
        reply.header("connection", "close");
        throw request.raw.errored ? new Refusal("input.invalid", { message: "The upload broke off." }) : error;
      });
      return ok(await importRules(ctx, actor, set.id, file, query).finally(() => file.destroy()));
    });
  });
};
