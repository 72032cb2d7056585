import { base64url } from "jose";
import { milliseconds } from "../gatehouse-api.js";

const MOST_IN_MEMORY = 10_000;
/** A Redis client queues commands while it is disconnected, and checks must not wait for that. */
const STORE_PATIENCE_MS = 100;

/** The part of a Keyv that the cache uses. */
export interface CacheStore {
  get(key: string): unknown;
  set(key: string, value: string, ttlMs: number): unknown;
}

export interface CacheOptions {
  /** How long an answer is reused, and so how long a removed rule can go on allowing. */
  ttlMs: number;
  /** This process's memory, if not given. */
  store?: CacheStore;
}

type Decide = (request: string) => Promise<boolean>;

/** Reuses answers, never failures. `scope` keeps apart the enforcers that share a store. */
export function cached(decide: Decide, scope: string, options: CacheOptions): Decide {
  const ttlMs = milliseconds("cache.ttlMs", options.ttlMs);
  // To Keyv, 0 means for ever.
  if (ttlMs === 0) return decide;
  const { store = memoryStore() } = options;

  return async (request) => {
    const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(`${scope}\n${request}`));
    const key = `gatehouse:${base64url.encode(new Uint8Array(digest))}`;
    const held = await optionally(() => store.get(key));
    const [, verdict, at] = (typeof held === "string" && /^(allow|deny) (\d+)$/.exec(held)) || [];
    if (verdict && Math.abs(Date.now() - Number(at)) < ttlMs) return verdict === "allow";

    // An answer's age counts from the question, so a slow reply does not lengthen its life.
    const askedAt = Date.now();
    const allowed = await decide(request);
    await optionally(() => store.set(key, `${allowed ? "allow" : "deny"} ${askedAt}`, ttlMs));
    return allowed;
  };
}

/** A store that fails or hangs is a miss: Gatehouse can still answer. */
async function optionally(use: () => unknown): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await Promise.race([use(), new Promise((resolve) => (timer = setTimeout(resolve, STORE_PATIENCE_MS)))]);
  } catch {
    return undefined;
  } finally {
    clearTimeout(timer);
  }
}

/** Entries all live equally long, so the first written is the first to go. */
function memoryStore(): CacheStore {
  const entries = new Map<string, string>();
  return {
    get: (key) => entries.get(key),
    set(key, value) {
      entries.delete(key);
      entries.set(key, value);
      for (const oldest of entries.keys()) {
        if (entries.size <= MOST_IN_MEMORY) break;
        entries.delete(oldest);
      }
    },
  };
}
