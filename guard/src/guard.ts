import type { JWTPayload } from "jose";
import { answerTo, type AnswerOptions } from "./answers.js";
import { callerOf, type Caller, type CallerOptions } from "./caller.js";
import { resourceOf } from "./path.js";
import { enforcerFinder, isAllowed, type PipelineOptions, type Rule } from "./pipeline.js";
import { readToken } from "./read-token.js";
import { Refusal } from "./refusal.js";
import { tokenVerifier, type TokenOptions } from "./verify-token.js";

export interface GuardOptions<Claims = JWTPayload>
  extends TokenOptions, CallerOptions<Claims>, PipelineOptions<Claims>, AnswerOptions {
  /** A cookie to read the token from, when there is no Bearer token. */
  cookie?: string;
  /** Hears the cause of each 503. The default writes it to the console. */
  onError?: (error: unknown) => void;
}

export type Outcome<Claims = JWTPayload> =
  { ok: true; caller: Caller<Claims> } | { ok: false; refusal: Refusal; response: Response };

export interface Guard<Claims = JWTPayload> {
  /** Who is calling, with no question about what they may do. */
  authenticate(request: Request): Promise<Outcome<Claims>>;
  /** Who is calling, and whether they may. `target` is the path as sent, where the router sees it unresolved. */
  check(request: Request, rule?: Rule<Claims>, target?: string): Promise<Outcome<Claims>>;
  /** Throws if no enforcer fits the rule, so that a mistake shows at set-up. */
  assertRule(rule: Rule<Claims>): void;
}

function logError(error: unknown): void {
  console.error("The guard could not check a request:", error);
}

export function createGuard<Claims = JWTPayload>(options: GuardOptions<Claims>): Guard<Claims> {
  const { cookie, onError = logError } = options;
  const verify = tokenVerifier(options);
  const findEnforcer = enforcerFinder(options);

  async function identify(request: Request): Promise<Caller<Claims>> {
    return callerOf(await verify(readToken(request, cookie)), options);
  }

  async function refuse(request: Request, error: unknown): Promise<Outcome<Claims>> {
    const refusal = error instanceof Refusal ? error : new Refusal("guard.unavailable", error);
    if (refusal.status === 503) onError(refusal.cause);
    return { ok: false, refusal, response: await answerTo(refusal, request, options) };
  }

  return {
    assertRule: (rule) => void findEnforcer(rule.enforcer),

    async authenticate(request) {
      try {
        return { ok: true, caller: await identify(request) };
      } catch (error) {
        return refuse(request, error);
      }
    },

    async check(request, rule = {}, target = new URL(request.url).pathname) {
      const steps = { ...options, enforcer: findEnforcer(rule.enforcer), ask: rule.ask };
      try {
        const caller = await identify(request);
        const { resource = resourceOf(target), action = request.method } = rule;
        if (await isAllowed({ caller, resource, action, request }, steps)) return { ok: true, caller };
        throw new Refusal("access.denied");
      } catch (error) {
        return refuse(request, error);
      }
    },
  };
}
