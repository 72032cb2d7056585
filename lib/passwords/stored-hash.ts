// What the password column may hold. Beside argon2id there are the hashes brought from another system, each of
// which lasts until its owner next signs in.

export const DIGESTS = { salt: "sha256", "sha512-salt": "sha512", "md5-salt": "md5" } as const;
export type DigestType = keyof typeof DIGESTS;

export type StoredHash =
  | { type: "argon2id" | "bcrypt" }
  | { type: "pbkdf2-django"; rounds: number; salt: string; key: string }
  | { type: "pbkdf2-salt"; salts: string[]; key: string }
  /** A fast digest is never stored, only the argon2id of it. */
  | { type: "wrapped"; digest: DigestType; salts: string[]; argon2: string };

/** Anyone can make the server check a hash by typing a username, so none may take more than about a second. */
export const MAX_COST = { bcrypt: 14, rounds: 2_000_000, memoryKiB: 256 * 1024, workKiB: 1024 * 1024, lanes: 16 };

const ARGON2 = /^\$argon2id\$v=19\$m=([1-9]\d*),t=([1-9]\d*),p=([1-9]\d*)\$([\w+/]{11,64})\$([\w+/]{22,86})$/;
const BCRYPT = /^\$2[aby]\$(0[4-9]|[1-3]\d)\$[./A-Za-z\d]{53}$/;
const DJANGO = /^pbkdf2_sha256\$([1-9]\d*)\$([^$\0]{1,200})\$([A-Za-z\d+/]{43}=)$/;
const PBKDF2 = /^\$pbkdf2-salt\$([\w-]*(?:,[\w-]*)?)\$([A-Za-z\d+/]{86}==)$/;
const WRAPPED = /^\$wrapped\$(salt|sha512-salt|md5-salt)\$([\w-]*(?:,[\w-]*)?)(\$argon2id\$.*)$/;

export function packSalts(salts: string[]): string {
  return salts.map((salt) => Buffer.from(salt).toString("base64url")).join(",");
}

function unpackSalts(packed: string): string[] {
  return packed.split(",").map((salt) => Buffer.from(salt, "base64url").toString());
}

/** The argon2 library throws on any other spelling. */
function isCanonicalBase64(text: string): boolean {
  return Buffer.from(text, "base64").toString("base64").replace(/=+$/, "") === text;
}

type Reading = StoredHash | "malformed" | "too costly";

function readArgon2(text: string): Reading {
  const [, m, t, p, salt, key] = ARGON2.exec(text) ?? [];
  const [memory, passes, lanes] = [Number(m), Number(t), Number(p)];
  if (!salt || !key || ![salt, key].every(isCanonicalBase64) || memory < 8 * lanes) return "malformed";
  const affordable = memory <= MAX_COST.memoryKiB && memory * passes <= MAX_COST.workKiB && lanes <= MAX_COST.lanes;
  return affordable ? { type: "argon2id" } : "too costly";
}

export function readStoredHash(text: string): Reading {
  const [, cost] = BCRYPT.exec(text) ?? [];
  if (cost) return Number(cost) <= MAX_COST.bcrypt ? { type: "bcrypt" } : "too costly";

  const [, rounds, salt, key] = DJANGO.exec(text) ?? [];
  if (salt && key) {
    if (Number(rounds) > MAX_COST.rounds) return "too costly";
    return { type: "pbkdf2-django", rounds: Number(rounds), salt, key };
  }

  const [, packed = "", derived] = PBKDF2.exec(text) ?? [];
  if (derived) return { type: "pbkdf2-salt", salts: unpackSalts(packed), key: derived };

  const [, digest, salts = "", argon2] = WRAPPED.exec(text) ?? [];
  if (!argon2) return readArgon2(text);
  const inner = readArgon2(argon2);
  if (typeof inner === "string") return inner;
  return { type: "wrapped", digest: digest as DigestType, salts: unpackSalts(salts), argon2 };
}
