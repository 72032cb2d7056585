import { Pace } from "@/lib/engine";
import type { Report } from "@/lib/job-runs/job";
import { isRefusal, Refusal } from "@/lib/refusal";
import type { AccessChange, Preview } from "./schemas";

/** Only a model that cannot be narrowed, in a large organization, comes near this. */
const MOST_QUESTIONS = 5_000_000;
const MOST_QUESTIONS_IF_SMALL = 100_000;
const LISTED = 200;
const TIME_LIMIT_MS = { reply: 20_000, job: 5 * 60_000 };

export interface PreviewOptions {
  /** The most entries in each list. The counts go on past it. */
  listed?: number;
  /** Refuse with `preview.large` rather than do more than someone should wait for. */
  onlySmall?: boolean;
  /** How long decisions may be compared for. What is found by then is given as not complete. */
  timeLimitMs?: number;
  /** A job's. With it, the default time limit is longer. */
  report?: Report;
}

/** Puts requests to both sides of a change, and keeps the differences. */
export class Tally {
  complete = true;
  readonly #lists = { gained: [] as AccessChange[], lost: [] as AccessChange[] };
  readonly #counts = { gained: 0, lost: 0 };
  readonly #users = { gained: new Set<string>(), lost: new Set<string>() };
  readonly #pace = new Pace();
  readonly #listed: number;
  readonly #report: Report | undefined;
  readonly #onlySmall: boolean;
  readonly #deadline: number;
  #questions = 0;

  constructor({ listed = LISTED, onlySmall = false, timeLimitMs, report }: PreviewOptions) {
    this.#onlySmall = onlySmall;
    this.#deadline = performance.now() + (timeLimitMs ?? TIME_LIMIT_MS[report ? "job" : "reply"]);
    this.#listed = listed;
    this.#report = report;
  }

  compare(access: AccessChange, before: () => boolean, after: () => boolean): void {
    this.#questions++;
    const [had, has] = [this.#ask(before), this.#ask(after)];
    if (had === has) return;
    const side = has ? "gained" : "lost";
    if (this.#counts[side]++ < this.#listed) this.#lists[side].push(access);
    this.#users[side].add(access.user);
  }

  /** Does each subject's work, which yields wherever it may rest, without holding up the process. */
  async run<Subject>(subjects: Subject[], work: (subject: Subject) => Iterator<void>): Promise<void> {
    for (const [done, subject] of subjects.entries()) {
      const steps = work(subject);
      do {
        const most = this.#onlySmall ? MOST_QUESTIONS_IF_SMALL : MOST_QUESTIONS;
        if (this.#questions >= most || performance.now() >= this.#deadline) {
          if (this.#onlySmall) throw new Refusal("preview.large");
          this.complete = false;
          return;
        }
        if (!this.#pace.due) continue;
        this.#report?.({ done, total: subjects.length, step: "Comparing decisions" });
        await this.#pace.rest();
      } while (!steps.next().done);
    }
  }

  loses(user: string): boolean {
    return this.#users.lost.has(user);
  }

  result(): Pick<Preview, "gained" | "lost" | "counts" | "complete"> {
    const { gained, lost } = this.#users;
    const counts = { ...this.#counts, usersGaining: gained.size, usersLosing: lost.size };
    return { ...this.#lists, counts, complete: this.complete };
  }

  #ask(decide: () => boolean): boolean {
    try {
      return decide();
    } catch (error) {
      if (!isRefusal(error)) throw error;
      // The model needs attributes that only a real request has.
      this.complete = false;
      return false;
    }
  }
}
