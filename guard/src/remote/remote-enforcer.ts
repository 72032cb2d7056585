import type { Enforcer } from "../enforcer.js";
import { connect, malformed, type Call, type Connection } from "../gatehouse-api.js";
import { batched } from "./batch.js";
import { cached, type CacheOptions } from "./cache.js";

const SELECTORS = ["owner", "permissionId", "modelId", "resourceId", "enforcerId"] as const;

type SelectorName = (typeof SELECTORS)[number];

/** Exactly one of `/api/enforce`'s selectors, such as `owner: "acme"` for all of an organization's permissions. */
type Selector = {
  [Name in SelectorName]: Record<Name, string> & Partial<Record<Exclude<SelectorName, Name>, undefined>>;
}[SelectorName];

export type RemoteEnforcerOptions = Connection & Selector & { cache?: CacheOptions };

/** Asks Gatehouse for each decision. Checks made together travel together. */
export function remoteEnforcer(options: RemoteEnforcerOptions): Enforcer {
  const call = connect(options, 5000);
  const selector = selectorOf(options);
  const ask = batched((requests) => askGatehouse(call, selector, requests));
  const scope = JSON.stringify([options.url, options.clientId, selector]);
  const decide = options.cache ? cached(ask, scope, options.cache) : ask;
  return { enforce: async (request) => decide(JSON.stringify(request)) };
}

function selectorOf(options: Selector): Record<string, string> {
  const given = SELECTORS.flatMap((name) => (options[name] ? [[name, options[name]] as const] : []));
  if (given.length !== 1) throw new TypeError(`The enforcer needs exactly one of ${SELECTORS.join(", ")}.`);
  return Object.fromEntries(given);
}

/** A reply has an entry for each model among the permissions, and any `true` means yes. */
async function askGatehouse(call: Call, selector: Record<string, string>, requests: string[]): Promise<boolean[]> {
  if (requests.length === 1) {
    const answers = await call("enforce", selector, requests[0]);
    if (!isAnswers(answers)) throw malformed("enforce");
    return [answers.includes(true)];
  }
  const byModel = await call("batch-enforce", selector, `[${requests.join()}]`);
  if (
    !Array.isArray(byModel) ||
    !byModel.every(isAnswers) ||
    byModel.some(({ length }) => length !== requests.length)
  ) {
    throw malformed("batch-enforce");
  }
  return requests.map((_, index) => byModel.some((answers) => answers[index]));
}

function isAnswers(value: unknown): value is boolean[] {
  return Array.isArray(value) && value.every((answer) => typeof answer === "boolean");
}
