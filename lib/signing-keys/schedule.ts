import type { KeyPair } from "@/db/schema";
import type { PairState } from "./schemas";

type Schedule = Pick<KeyPair, "signsFrom" | "signsUntil" | "longestTokenSeconds">;

/** For clocks that differ, and for the ID token that a client presents late, to sign out. */
const LEEWAY_SECONDS = 24 * 60 * 60;

/** When a replaced pair leaves the key set. */
export function publishedUntil({ signsUntil, longestTokenSeconds }: Schedule): Date | null {
  return signsUntil && new Date(signsUntil.getTime() + (longestTokenSeconds + LEEWAY_SECONDS) * 1000);
}

/** The clock alone moves a pair on, so every node switches together, and none waits for a job. */
export function stateOf(pair: Schedule, now: Date): PairState {
  if (pair.signsFrom && now < pair.signsFrom) return "next";
  if (!pair.signsUntil || now < pair.signsUntil) return "current";
  return now < (publishedUntil(pair) ?? now) ? "previous" : "expired";
}

/** Of one key's pairs, the one that signs. A node whose clock lags may find that the old pair is already withdrawn. */
export function signingPair<Pair extends Schedule>(pairs: Pair[], now: Date): Pair | undefined {
  const inState = (state: PairState) => pairs.find((pair) => stateOf(pair, now) === state);
  return inState("current") ?? inState("next");
}
