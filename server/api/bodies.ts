import type { FastifyInstance } from "fastify";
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

/** Reads a body as JSON whatever its label, because Casdoor's Go SDK sends JSON as text/plain. */
export function acceptBodies(api: FastifyInstance): void {
  api.removeAllContentTypeParsers();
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
