import type { Watcher } from "casbin";
import { GatehouseError, milliseconds } from "../gatehouse-api.js";
import { inTurn } from "./in-turn.js";
import { RuleSource, type RuleSetOptions } from "./rule-source.js";

export interface WatcherOptions extends RuleSetOptions {
  /** The pause between two looks at the revision. 1,000 by default, and 0 never looks unasked. */
  pollMs?: number;
  /** Hears of each failure in the background. */
  onError?: (error: unknown) => void;
}

/** Follows a rule set's revision. It starts once it has a callback, and does not keep the process alive. */
export class GatehouseWatcher implements Watcher {
  readonly #source: RuleSource;
  readonly #pollMs: number;
  readonly #onError: WatcherOptions["onError"];
  readonly #inTurn = inTurn();
  #callback: ((revision: number) => unknown) | undefined;
  #handled: number | undefined;
  #confirmedAt = -Infinity;
  #waiting: Promise<void> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #closed = false;

  constructor(options: WatcherOptions) {
    this.#source = new RuleSource(options);
    this.#pollMs = milliseconds("pollMs", options.pollMs ?? 1000);
    this.#onError = options.onError;
  }

  /** How long ago the rules were last known to be current. Infinite once they are known not to be. */
  get ageMs(): number {
    return Math.abs(Date.now() - this.#confirmedAt);
  }

  /** The callback runs at the first look and after each change. If it rejects, it runs again at the next look. */
  setUpdateCallback(callback: (revision: number) => unknown): void {
    this.#callback = callback;
    this.#handled = undefined;
    this.#schedule();
  }

  /** Resolves once every change made before the call has been handled. Callers share a look that has yet to begin. */
  check(): Promise<void> {
    return (this.#waiting ??= this.#inTurn(() => {
      this.#waiting = undefined;
      return this.#look();
    }));
  }

  /** There is nobody to tell: changes are made in Gatehouse, where every watcher finds them. */
  update(): Promise<boolean> {
    return Promise.resolve(true);
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
  }

  async #look(): Promise<void> {
    const startedAt = Date.now();
    const revision = await this.#source.revision().catch((error: unknown) => {
      if (isRefusal(error)) this.#confirmedAt = -Infinity;
      throw error;
    });
    try {
      if (revision !== this.#handled) await this.#callback?.(revision);
    } catch (error) {
      this.#confirmedAt = -Infinity;
      this.#handled = undefined;
      throw error;
    }
    this.#handled = revision;
    this.#confirmedAt = startedAt;
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    if (this.#closed || this.#pollMs === 0) return;
    this.#timer = setTimeout(() => {
      void this.check()
        .catch((error: unknown) => this.#onError?.(error))
        .finally(() => this.#schedule());
    }, this.#pollMs).unref();
  }
}

/** The set or the credential is gone, which is no outage to sit out. */
function isRefusal(error: unknown): boolean {
  if (!(error instanceof GatehouseError)) return false;
  return error.code === "rule_set.not_found" || error.status === 401 || error.status === 403;
}
