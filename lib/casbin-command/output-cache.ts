import { LRUCache } from "lru-cache";

/** What recent commands printed, by a digest of their arguments. */
export type OutputCache = LRUCache<string, string>;

export function createOutputCache(now: () => Date): OutputCache {
  return new LRUCache({
    max: 1000,
    maxSize: 1_000_000,
    sizeCalculation: (output) => output.length,
    ttl: 5 * 60_000,
    ttlResolution: 0,
    perf: { now: () => now().getTime() },
  });
}
