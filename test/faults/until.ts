import { setTimeout as sleep } from "node:timers/promises";

/** Waits for `condition`, and says whether it came to hold within the time. */
export async function holdsWithin(ms: number, condition: () => Promise<boolean> | boolean): Promise<boolean> {
  for (const deadline = performance.now() + ms; performance.now() < deadline; await sleep(200)) {
    if (await condition()) return true;
  }
  return false;
}
