import { hash, verify } from "@node-rs/argon2";
import { randomToken } from "@/lib/tokens";

export interface Hasher {
  hash(password: string): Promise<string>;
  /** With no stored hash the answer is false, and takes as long as a wrong password does. */
  verify(stored: string | null | undefined, password: string): Promise<boolean>;
}

// OWASP's minimum for argon2id, which is the library's default variant. It runs on libuv's threads.
const COST = { memoryCost: 19 * 1024, timeCost: 2, parallelism: 1 };

export async function createHasher(): Promise<Hasher> {
  const decoy = await hash(randomToken(), COST);
  return {
    hash: (password) => hash(password, COST),
    verify: (stored, password) => verify(stored ?? decoy, password),
  };
}
