import { Pace } from "@/lib/engine";
import type { Report } from "@/lib/job-runs/job";
import { isRefusal } from "@/lib/refusal";
import type { AccessChange, Preview } from "./schemas";

/** Only a model that cannot be narrowed, in a large organization, comes near this. */
const MOST_QUESTIONS = 5_000_000;

/** Puts requests to both sides of a change, and keeps the differences. */
export class Tally {
  complete = true;
  readonly #lists = { gained: [] as AccessChange[], lost: [] as AccessChange[] };
  readonly #counts = { gained: 0, lost: 0 };
  readonly #users = { gained: new Set<string>(), lost: new Set<string>() };
  readonly #pace = new Pace();
  readonly #listed: number;
  readonly #report: Report | undefined;
  #questions = 0;

  constructor(listed: number, report?: Report) {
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
        if (this.#questions >= MOST_QUESTIONS) {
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
