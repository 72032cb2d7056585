import type { Enforcer } from "@/lib/engine";
import type { RuleEdit } from "./delta";
import type { LoadedRules } from "./load-rule-set";

/** One rule set's enforcer on this node. It is edited in place where it can be, and otherwise swapped for a fresh one. */
export class LiveRules {
  #loaded: LoadedRules | undefined;
  /** The first revision that the enforcer could not follow, and when that was. */
  #outdated: { revision: number; at: number } | undefined;
  #loading: Promise<void> | undefined;
  /** The edits that came during the load. */
  #backlog: [revision: number, edit: RuleEdit][] = [];
  readonly #load: () => Promise<LoadedRules>;
  readonly #now: () => number;

  constructor(load: () => Promise<LoadedRules>, now: () => number) {
    this.#load = load;
    this.#now = now;
  }

  /** The enforcer and its revision, given the policy's. One that is being replaced serves for `graceMs`. */
  at(revision: number, graceMs: number): { enforcer: Enforcer; revision: number } | undefined {
    if (!this.#loaded) return undefined;
    const { enforcer } = this.#loaded;
    if (!this.#outdated) return { enforcer, revision: Math.max(revision, this.#loaded.revision) };
    if (!this.#loading || this.#now() - this.#outdated.at >= graceMs) return undefined;
    return { enforcer, revision: this.#outdated.revision - 1 };
  }

  follow(revision: number, edit: RuleEdit): void {
    if (this.#loading) this.#backlog.push([revision, edit]);
    this.#edit(revision, edit);
    // If this fails, the next decision tries again and reports it.
    if (this.#outdated) this.refresh().catch(() => undefined);
  }

  /** Resolves when the load under way, if any, is over. It never rejects. */
  async settled(): Promise<void> {
    await this.#loading?.catch(() => undefined);
  }

  /** Loads a fresh enforcer. Callers share the load that is under way. */
  refresh(): Promise<void> {
    return (this.#loading ??= this.#swap());
  }

  async #swap(): Promise<void> {
    try {
      do {
        this.#loaded = await this.#load();
        this.#outdated = undefined;
        for (const [revision, edit] of this.#backlog.splice(0)) this.#edit(revision, edit);
      } while (this.#isOutdated());
    } finally {
      this.#loading = undefined;
      this.#backlog = [];
    }
  }

  #isOutdated(): boolean {
    return this.#outdated !== undefined;
  }

  #edit(revision: number, { remove, add, reload, keepsPlace }: RuleEdit): void {
    if (!this.#loaded || this.#outdated || revision <= this.#loaded.revision) return;
    const { enforcer } = this.#loaded;
    // An enforcer can only add at the end, and under these effects a rule's place can decide.
    if (reload || (keepsPlace && ["priority", "subject-priority"].includes(enforcer.model.effect))) {
      this.#outdated = { revision, at: this.#now() };
      return;
    }
    if (remove) enforcer.remove(remove.ptype, remove.values);
    if (add) enforcer.add(add.ptype, add.values);
  }
}
