import type { FastifyInstance, FastifyRequest } from "fastify";
import { Refusal } from "@/lib/refusal";

export const BODY_LIMIT = 1024 * 1024;

function parseBody(text: string, contentType = ""): unknown {
  if (text.trim() === "") return undefined;
  // curl labels JSON as a form unless told otherwise.
  if (contentType.startsWith("application/x-www-form-urlencoded") && !/^\s*[[{]/.test(text)) {
    return Object.fromEntries(new URLSearchParams(text));
  }
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw new Refusal("input.invalid", { message: "The body is not valid JSON." });
  }
}

async function parseMultipart(body: Buffer<ArrayBuffer>, contentType = ""): Promise<object> {
  try {
    return Object.fromEntries(await new Response(body, { headers: { "content-type": contentType } }).formData());
  } catch {
    throw new Refusal("input.invalid", { message: "The body is not a valid multipart form." });
  }
}

/** Reads a body that is no form as JSON whatever its label, because Casdoor's Go SDK sends JSON as text/plain. */
export function acceptBodies(api: FastifyInstance): void {
  api.removeAllContentTypeParsers();
  api.addContentTypeParser("multipart/form-data", { parseAs: "buffer" }, (request: FastifyRequest, body: Buffer) =>
    parseMultipart(body as Buffer<ArrayBuffer>, request.headers["content-type"]),
  );
  api.addContentTypeParser("*", { parseAs: "string" }, (request, text, done) => {
    let body: unknown;
    try {
      body = parseBody(text as string, request.headers["content-type"]);
    } catch (error) {
      return done(error as Error);
    }
    done(null, body);
  });
}
