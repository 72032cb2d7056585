import type { FilteredAdapter, Model } from "casbin";
import { fillModel } from "./fill-model.js";
import { inTurn } from "./in-turn.js";
import { RuleSource, type Copy, type RuleFilter, type RuleSetOptions } from "./rule-source.js";

export interface AdapterOptions extends RuleSetOptions {
  /** The rules to begin with. Without it, the whole set. */
  filter?: RuleFilter;
}

/** A rule set as the adapter of one stock Casbin enforcer. It only reads. */
export class GatehouseAdapter implements FilteredAdapter {
  readonly #source: RuleSource;
  readonly #inTurn = inTurn();
  #filters: RuleFilter[] | undefined;
  #copy: Copy | undefined;
  /** The model's list of `p` rows when last seen. Casbin clears a model by giving it a new list. */
  #rows: string[][] | undefined;

  constructor(options: AdapterOptions) {
    this.#source = new RuleSource(options);
    this.#filters = options.filter && [options.filter];
  }

  /** Keeps to the filters in use, because this is what Casbin calls when a watcher reports a change. */
  loadPolicy(model: Model): Promise<void> {
    this.#rows = rowsOf(model);
    return this.#fill(model, () => this.#source.copy(this.#filters));
  }

  /** Casbin calls this both to replace and to add. To replace, it clears the model first. */
  loadFilteredPolicy(model: Model, filter: RuleFilter): Promise<void> {
    const adding = rowsOf(model) === this.#rows;
    this.#rows = rowsOf(model);
    return this.#fill(model, () =>
      adding && this.#copy ? this.#source.extend(this.#copy, filter) : this.#source.copy([filter]),
    );
  }

  isFiltered(): boolean {
    return this.#filters !== undefined;
  }

  savePolicy = readOnly;
  addPolicy = readOnly;
  removePolicy = readOnly;
  removeFilteredPolicy = readOnly;

  #fill(model: Model, load: () => Promise<Copy>): Promise<void> {
    return this.#inTurn(async () => {
      const copy = await load();
      fillModel(model, copy.rules);
      this.#filters = copy.filters;
      this.#copy = copy;
      this.#rows = rowsOf(model);
    });
  }
}

function rowsOf(model: Model): string[][] | undefined {
  return model.model.get("p")?.get("p")?.policy;
}

// Casbin passes over an error that says "not implemented", and would then hold a rule that was never stored.
function readOnly(): Promise<never> {
  return Promise.reject(new Error("This adapter only reads. Change rules in Gatehouse."));
}
