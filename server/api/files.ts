import type { FastifyReply, FastifyRequest } from "fastify";
import { UPLOAD_BYTES_LIMIT } from "@/lib/job-runs/schemas";
import { Refusal } from "@/lib/refusal";
import type { Api } from "./types";

/** Adds routes in a scope of their own, where the body is left unread until the caller is authorized. */
export function uploadRoutes(api: Api, addRoutes: (scope: Api) => void): void {
  void api.register(async (scope: Api) => {
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", (_request, _body, done) => done(null));
    addRoutes(scope);
  });
}

/** The body of a request to one of those routes, up to the limit. */
export async function* uploaded({ raw, headers }: FastifyRequest, reply: FastifyReply): AsyncGenerator<Buffer> {
  try {
    if (Number(headers["content-length"]) > UPLOAD_BYTES_LIMIT) throw new Refusal("rule.file_too_large");
    if (headers["content-type"]?.startsWith("multipart/")) {
      const message = "Send the file itself as the body, as curl's --data-binary does.";
      throw new Refusal("input.invalid", { message });
    }
    let size = 0;
    // Destroying the request would take the refusal's connection with it.
    for await (const chunk of raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((size += chunk.length) > UPLOAD_BYTES_LIMIT) throw new Refusal("rule.file_too_large");
      yield chunk;
    }
  } catch (error) {
    reply.header("connection", "close");
    throw raw.errored ? new Refusal("input.invalid", { message: "The upload broke off." }) : error;
  }
}

/** Has a browser save the reply under this name, and never show it. */
export function asDownload(reply: FastifyReply, name: string): FastifyReply {
  const encoded = encodeURIComponent(name).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return reply
    .header("content-disposition", `attachment; filename*=UTF-8''${encoded}`)
    .type(name.endsWith(".csv") ? "text/csv; charset=utf-8" : "application/octet-stream");
}
