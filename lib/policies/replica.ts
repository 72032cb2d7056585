import type { Database } from "@/db/connect";
import { applyDelta, loadPolicy } from "./load-policy";
import type { Policy } from "./policy";
import { readDeltas, readHeads } from "./read-revisions";

/** Further behind than this, a fresh load is the shorter way. */
const MOST_DELTAS = 1000;

/** This node's copy of one organization's policy. */
export class Replica {
  /** Absent until it is loaded, and once the organization is gone. */
  policy: Policy | undefined;
  /** Set while `policy` is between two revisions, and must not be read. It never rejects. */
  applying: Promise<void> | undefined;
  /** When the database last had nothing newer. */
  confirmedAt = -Infinity;
  readonly #db: Database;
  readonly #now: () => number;
  #last: Promise<unknown> = Promise.resolve();
  #waiting: Promise<void> | undefined;

  constructor(
    readonly orgId: string,
    db: Database,
    now: () => number,
  ) {
    this.#db = db;
    this.#now = now;
  }

  /** Takes in everything committed before the call. One runs at a time, and those who wait share the next. */
  catchUp(): Promise<void> {
    if (this.#waiting) return this.#waiting;
    this.#waiting = this.#last.then(async () => {
      this.#waiting = undefined;
      const startedAt = this.#now();
      await this.#update();
      this.confirmedAt = startedAt;
    });
    this.#last = this.#waiting.catch(() => undefined);
    return this.#waiting;
  }

  async #update(): Promise<void> {
    if (this.policy && (await this.#follow(this.policy))) return;
    this.policy = await loadPolicy(this.#db, this.orgId, this.#now);
  }

  /** False when deltas cannot lead to the database's revision, as after a large import or a restore. */
  async #follow(policy: Policy): Promise<boolean> {
    const [head] = await readHeads(this.#db, "id", [this.orgId]);
    const behind = head ? head.revision - policy.revision : -1;
    if (behind === 0) return true;
    if (behind < 0 || behind > MOST_DELTAS) return false;

    const deltas = await readDeltas(this.#db, this.orgId, policy.revision, behind);
    for (const delta of deltas ?? []) {
      const applied = applyDelta(policy, delta).then(
        () => void policy.revision++,
        (error: unknown) => {
          this.policy = undefined;
          throw error;
        },
      );
      const done = (): void => (this.applying = undefined);
      this.applying = applied.then(done, done);
      await this.applying;
      await applied;
    }
    return deltas !== undefined;
  }
}
