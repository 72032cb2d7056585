import { hash } from "@node-rs/argon2";
import { Refusal } from "@/lib/refusal";
import { randomToken } from "@/lib/tokens";
import { verifyHash } from "./verify-hash";

/** Hashing and verifying refuse with `server.busy` when too many are waiting. Never call either inside a transaction. */
export interface Hasher {
  hash(password: string): Promise<string>;
  /** With no stored hash the answer is false, and takes as long as a wrong password does. */
  verify(stored: string | null | undefined, password: string): Promise<boolean>;
  /** Whether `hash` would make this kind, at this cost. */
  isCurrent(stored: string): boolean;
}

// OWASP's minimum for argon2id, which is the library's default variant. It runs on libuv's threads.
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };
const CURRENT = `$argon2id$v=19$m=${COST.memoryCost},t=${COST.timeCost},p=${COST.parallelism}$`;

// One thread is left free, or files, DNS and cookie encryption would all wait behind a flood of passwords.
const THREADS = Math.max(1, (Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1);

/** A few seconds of work. */
const MAX_WAITING = 256;

export async function createHasher({ threads = THREADS, maxWaiting = MAX_WAITING } = {}): Promise<Hasher> {
  const decoy = await hash(randomToken(), COST);
  const waiting: (() => void)[] = [];
  let free = threads;

  async function inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (free > 0) free--;
    else if (waiting.length < maxWaiting) await new Promise<void>((resolve) => waiting.push(resolve));
    else throw new Refusal("server.busy", { retryAfterSeconds: 2 });
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  }

  return {
    hash: (password) => inTurn(() => hash(password, COST)),
    verify: (stored, password) => inTurn(() => verifyHash(stored ?? decoy, password)),
    isCurrent: (stored) => stored.startsWith(CURRENT),
  };
}
