import { createHash, pbkdf2, timingSafeEqual } from "node:crypto";
import { promisify } from "node:util";
import { verify as verifyArgon2 } from "@node-rs/argon2";
import bcrypt from "bcrypt";
import { DIGESTS, readStoredHash, type DigestType } from "./stored-hash";

/** Casdoor takes the number from Keycloak, and does not store it. */
const PBKDF2_SALT_ROUNDS = 27_500;

async function derivesKey(password: string, salt: Buffer, rounds: number, key: string): Promise<boolean> {
  const expected = Buffer.from(key, "base64");
  return timingSafeEqual(await promisify(pbkdf2)(password, salt, rounds, expected.length, "sha256"), expected);
}

/** What Casdoor could have stored for this password. Without a salt, its versions hash either once or twice. */
function digestsOf(password: string, type: DigestType, salt: string): string[] {
  const hex = (text: string): string => createHash(DIGESTS[type]).update(text).digest("hex");
  const once = hex(password);
  return salt === "" ? [once, hex(once)] : [hex(once + salt)];
}

/** One at a time, because the caller holds a single thread. */
async function anyOf(candidates: string[], matches: (candidate: string) => Promise<boolean>): Promise<boolean> {
  for (const candidate of candidates) if (await matches(candidate)) return true;
  return false;
}

/** Native and slow: reach it through `ctx.hasher`. */
export async function verifyHash(stored: string, password: string): Promise<boolean> {
  const hash = readStoredHash(stored);
  if (typeof hash === "string") throw new Error(`A stored password hash is ${hash}.`);
  switch (hash.type) {
    case "argon2id":
      return verifyArgon2(stored, password);
    case "bcrypt":
      // Go reads $2a$ and $2y$ as $2b$. This library does not know the one, and keeps an old bug for the other.
      return bcrypt.compare(password, `$2b$${stored.slice(4)}`);
    case "pbkdf2-django":
      return derivesKey(password, Buffer.from(hash.salt), hash.rounds, hash.key);
    case "pbkdf2-salt":
      return anyOf(hash.salts, (salt) =>
        derivesKey(password, Buffer.from(salt, "base64"), PBKDF2_SALT_ROUNDS, hash.key),
      );
    case "wrapped":
      return anyOf(
        hash.salts.flatMap((salt) => digestsOf(password, hash.digest, salt)),
        (digest) => verifyArgon2(hash.argon2, digest),
      );
  }
}
