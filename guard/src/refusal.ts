const REFUSALS = {
  "path.ambiguous": [400, "This path can be read in more than one way. Remove its dot segments and extra slashes."],
  "token.missing": [401, "Sign in, or send an access token as a Bearer token."],
  "token.expired": [401, "The access token has expired. Refresh it, or sign in again."],
  "token.invalid": [401, "This is not a valid access token for this service. Sign in again."],
  "token.claims": [403, "The access token lacks something that this service needs. Ask an admin."],
  "request.cross_origin": [403, "Another site cannot make changes with your cookie. Send a Bearer token."],
  "group.required": [403, "You are not in a group that may use this service. Ask an admin."],
  "access.denied": [403, "You may not do this. Ask an admin for access."],
  "guard.unavailable": [503, "Access cannot be checked right now. Try again shortly."],
} as const;

export type RefusalCode = keyof typeof REFUSALS;

/** Why a request stops. Its message is for the caller; its `cause` is for your log alone. */
export class Refusal extends Error {
  override readonly name = "Refusal";
  readonly code: RefusalCode;
  readonly status: (typeof REFUSALS)[RefusalCode][0];

  constructor(code: RefusalCode, cause?: unknown) {
    const [status, message] = REFUSALS[code];
    super(message, { cause });
    this.code = code;
    this.status = status;
  }
}
