import type { FastifyError, FastifyReply, FastifyRequest } from "fastify";
import { refusalFor } from "./errors";

/** An error as OAuth's clients read one. */
export class OAuthError extends Error {
  constructor(
    readonly status: number,
    readonly error: string,
    description: string,
    /** The `WWW-Authenticate` header. */
    readonly challenge?: string,
  ) {
    super(description);
  }
}

function sendOAuthError(cause: FastifyError, request: FastifyRequest, reply: FastifyReply): void {
  const { status, error, message, challenge } = cause instanceof OAuthError ? cause : translate(cause, request);
  if (challenge) reply.header("www-authenticate", challenge);
  reply.code(status).send({ error, error_description: message });
}

function translate(cause: FastifyError, request: FastifyRequest): OAuthError {
  const { status, message } = refusalFor(cause, request);
  if (status >= 500) return new OAuthError(status, "server_error", message);
  return new OAuthError(Math.max(status, 400), "invalid_request", message);
}

/** The options of a route that a standard defines: it checks its own credential, and answers with no envelope. */
export const standardRoute = { config: { ownCredential: true }, errorHandler: sendOAuthError };
