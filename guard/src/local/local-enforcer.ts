import { newEnforcer, newModelFromString, type Enforcer as Casbin } from "casbin";
import type { Enforcer } from "../enforcer.js";
import { milliseconds } from "../gatehouse-api.js";
import type { AdapterOptions } from "./adapter.js";
import { fillModel, refuseEval } from "./fill-model.js";
import { inTurn } from "./in-turn.js";
import { RuleSource, type Copy, type RuleFilter } from "./rule-source.js";
import { GatehouseWatcher, type WatcherOptions } from "./watcher.js";

export interface LocalEnforcerOptions extends AdapterOptions, WatcherOptions {
  /** The text of a `model.conf`, with the same columns as the rule set's model. */
  model: string;
  /** How long the rules go on answering while Gatehouse cannot be reached. 30,000 by default. */
  maxStaleMs?: number;
  /** Prepares each new Casbin enforcer, before its rules: add functions here. */
  configure?: (casbin: Casbin) => unknown;
}

export interface LocalEnforcer extends Enforcer {
  /** Adds the rules that pass `filter`, and follows them from then on. */
  load(filter: RuleFilter): Promise<void>;
  /** Resolves once every change made before the call is in force. */
  refresh(): Promise<void>;
  /** Stops polling. */
  close(): void;
}

/** Decides in this process, with stock Casbin and a copy of a rule set that follows Gatehouse. */
export function localEnforcer(options: LocalEnforcerOptions): LocalEnforcer {
  refuseEval(newModelFromString(options.model));
  const maxStaleMs = milliseconds("maxStaleMs", options.maxStaleMs ?? 30_000);
  const source = new RuleSource(options);
  const watcher = new GatehouseWatcher(options);
  const firstFilters = options.filter && [options.filter];
  const enqueue = inTurn();
  let held: { copy: Copy; casbin: Casbin } | undefined;

  // Casbin reloads by emptying its model first. A new enforcer is built aside, so that no check sees that.
  function replace(next: (copy: Copy | undefined) => Copy | Promise<Copy>): Promise<void> {
    return enqueue(async () => {
      const copy = await next(held?.copy);
      if (copy !== held?.copy) held = { copy, casbin: await build(options, copy) };
    });
  }

  watcher.setUpdateCallback((revision) =>
    replace((copy) => (copy?.revision === revision ? copy : source.copy(copy?.filters ?? firstFilters))),
  );

  return {
    async enforce(request) {
      if (watcher.ageMs >= maxStaleMs) await watcher.check();
      // With no rules Casbin tries the matcher on a blank row, which a pattern can match. A filter must not cause that.
      if (!held?.casbin.getModel().model.get("p")?.get("p")?.policy.length) return false;
      return held.casbin.enforce(...request);
    },
    load: (filter) =>
      replace((copy) => (copy ? source.extend(copy, filter) : source.copy(firstFilters && [...firstFilters, filter]))),
    refresh: () => watcher.check(),
    close: () => watcher.close(),
  };
}

async function build({ model, configure }: LocalEnforcerOptions, { rules }: Copy): Promise<Casbin> {
  const casbin = await newEnforcer(newModelFromString(model));
  await configure?.(casbin);
  fillModel(casbin.getModel(), rules);
  casbin.sortPolicies();
  casbin.getModel().sortPoliciesBySubjectHierarchy();
  await casbin.buildRoleLinks();
  return casbin;
}
