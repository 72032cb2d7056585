import { setImmediate } from "node:timers/promises";

const SLICE_MS = 8;

/** Lets a long loop share the process: `if (pace.due) await pace.rest()`. */
export class Pace {
  #until = performance.now() + SLICE_MS;

  get due(): boolean {
    return performance.now() > this.#until;
  }

  async rest(): Promise<void> {
    await setImmediate();
    this.#until = performance.now() + SLICE_MS;
  }
}
