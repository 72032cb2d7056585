import type { JWTPayload } from "jose";
import type { Caller } from "./caller.js";
import type { Enforcer } from "./enforcer.js";

/** What a route asks of its callers. */
export interface Rule<Claims = JWTPayload> {
  /** The default is the request's path. */
  resource?: string;
  /** The default is the request's method. */
  action?: string;
  /** A name among the guard's `enforcers`. */
  enforcer?: string;
  /** The enforcer's request, for a model that takes something other than `[subject, resource, action]`. */
  ask?: (question: Question<Claims>) => readonly unknown[];
}

export interface Question<Claims = JWTPayload> {
  caller: Caller<Claims>;
  resource: string;
  action: string;
  request: Request;
}

export type Vote = "allow" | "deny" | "abstain";
export type Voter<Claims = JWTPayload> = (question: Question<Claims>) => Vote | Promise<Vote>;

export interface PipelineOptions<Claims> {
  /** Roles that may do everything, without asking voters or an enforcer. */
  alwaysAllow?: string[];
  voters?: Voter<Claims>[];
  /** Decides for routes that name no enforcer. */
  enforcer?: Enforcer;
  enforcers?: Record<string, Enforcer>;
}

/** Checks the options, and returns the look-up of a rule's enforcer. */
export function enforcerFinder<Claims>({ enforcer, enforcers }: PipelineOptions<Claims>): (name?: string) => Enforcer {
  const named = new Map(Object.entries(enforcers ?? {}));
  if (!enforcer && named.size === 0) throw new TypeError("Nothing would decide. Set `enforcer` or `enforcers`.");
  return (name) => {
    const found = name === undefined ? enforcer : named.get(name);
    if (found) return found;
    const problem = name === undefined ? "This route names no enforcer" : `There is no enforcer named ${name}`;
    throw new TypeError(`${problem}. The named enforcers are: ${[...named.keys()].join(", ") || "none"}.`);
  };
}

/** One deny outweighs any number of allows, so the voters' order never changes the outcome. */
async function poll<Claims>(voters: Voter<Claims>[], question: Question<Claims>): Promise<Vote> {
  let outcome: Vote = "abstain";
  for (const voter of voters) {
    const vote = await voter(question);
    if (vote === "allow") outcome = vote;
    else if (vote !== "abstain") return "deny";
  }
  return outcome;
}

/** Roles, then voters, then the enforcer. The first step with an opinion decides. */
export async function isAllowed<Claims>(
  question: Question<Claims>,
  { alwaysAllow = [], voters = [], enforcer, ask }: PipelineOptions<Claims> & Pick<Rule<Claims>, "ask">,
): Promise<boolean> {
  const { caller, resource, action } = question;
  if (alwaysAllow.some((role) => caller.roles.includes(role))) return true;

  const vote = await poll(voters, question);
  if (vote !== "abstain") return vote === "allow";

  return (await enforcer?.enforce(ask?.(question) ?? [caller.subject, resource, action])) === true;
}
