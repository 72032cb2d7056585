import { FAULTS, type Fault, type Miss } from "./schemas";

const MISS_LIMIT = 5;

export function nearest(misses: readonly Miss[]): Miss[] {
  return misses.toSorted((a, b) => FAULTS.indexOf(a.fault) - FAULTS.indexOf(b.fault)).slice(0, MISS_LIMIT);
}

/** A denial that nothing decided, told by the miss that came nearest. */
export function nothingAllows(noun: "permission" | "rule", [first]: readonly Miss[]): string {
  return `No ${noun} allows this.${first ? ` ${first.reason}` : ""}`;
}

/** Whether a miss with this fault would be kept among those that `nearest` gave. */
export function hasRoomFor(misses: readonly Miss[], fault: Fault): boolean {
  const last = misses[MISS_LIMIT - 1];
  return !last || FAULTS.indexOf(fault) < FAULTS.indexOf(last.fault);
}
