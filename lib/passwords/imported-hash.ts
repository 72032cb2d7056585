import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { MAX_PASSWORD_LENGTH } from "./schemas";
import { MAX_COST, packSalts, readStoredHash } from "./stored-hash";

/** A password as another system kept it. Only the user's own type marks a hash: without one it is clear text. */
export interface ImportedPassword {
  password: string;
  passwordType?: string;
  passwordSalt?: string;
}

type Salted = Pick<ImportedPassword, "passwordSalt">;

/** Ready to store, or a secret of which the argon2id is stored after a prefix. */
type Checked = { ready: string } | { prefix: string; secret: string };

/** The type, in an export, of a hash that Casdoor has no name for. */
const OWN_TYPE = "gatehouse";
const READY_TYPES = ["argon2id", "bcrypt", "pbkdf2-django", "pbkdf2-salt", OWN_TYPE];
const DIGEST_LENGTHS = new Map([
  ["salt", 64],
  ["sha512-salt", 128],
  ["md5-salt", 32],
]);
const MAX_SALT_LENGTH = 200;

const TOO_COSTLY =
  `The hash takes too long to check. The limits are cost ${MAX_COST.bcrypt} for bcrypt, ` +
  `${MAX_COST.rounds.toLocaleString("en")} rounds for PBKDF2, and for argon2id ${MAX_COST.memoryKiB / 1024} MiB, ` +
  `${MAX_COST.workKiB / 1024} MiB over all passes and ${MAX_COST.lanes} lanes.`;

const invalid = (field: string, message: string): Refusal => new Refusal("input.invalid", { field, message });

/** Casdoor tries both the user's salt and the organization's, and nothing tells which one made the hash. */
function saltsOf(...holders: Salted[]): string[] {
  const salts = [...new Set(holders.map((holder) => holder.passwordSalt ?? ""))];
  if (salts.some((salt) => salt.length > MAX_SALT_LENGTH)) {
    throw invalid("passwordSalt", `A salt may have at most ${MAX_SALT_LENGTH} characters.`);
  }
  return salts;
}

/** Refuses what `importedHash` would, without hashing. No message repeats the password. */
export function checkImportedPassword(user: ImportedPassword, organization: Salted = {}): Checked {
  const { password } = user;
  const type = user.passwordType || "plain";
  if (type === "plain") {
    if (password !== "" && Array.from(password).length <= MAX_PASSWORD_LENGTH) return { prefix: "", secret: password };
    throw invalid("password", `A password must have 1 to ${MAX_PASSWORD_LENGTH} characters.`);
  }

  const malformed = (): Refusal => invalid("password", `The password is not a hash of the type ${type}.`);
  if (DIGEST_LENGTHS.has(type)) {
    if (password.length !== DIGEST_LENGTHS.get(type) || !/^[\da-f]+$/i.test(password)) throw malformed();
    return { prefix: `$wrapped$${type}$${packSalts(saltsOf(user, organization))}`, secret: password.toLowerCase() };
  }

  if (!READY_TYPES.includes(type)) {
    const known = ["plain", ...DIGEST_LENGTHS.keys(), ...READY_TYPES].join(", ");
    throw invalid("passwordType", `The password type is unknown. Use one of: ${known}.`);
  }
  const ready =
    type === "pbkdf2-salt"
      ? `$${type}$${packSalts(saltsOf(user, organization).filter(Boolean))}$${password}`
      : password;
  const hash = readStoredHash(ready);
  if (hash === "too costly") throw invalid("password", TOO_COSTLY);
  if (hash === "malformed" || (type !== OWN_TYPE && hash.type !== type)) throw malformed();
  return { ready };
}

/**
 * What to store for a password from another system, which need not meet today's rules. Clear text and fast digests
 * cost one argon2id each, so call it outside any transaction, and a few at a time.
 */
export async function importedHash(ctx: Context, user: ImportedPassword, organization: Salted = {}): Promise<string> {
  const checked = checkImportedPassword(user, organization);
  return "ready" in checked ? checked.ready : checked.prefix + (await ctx.hasher.hash(checked.secret));
}

/** The fields from which `importedHash` makes this very string again. */
export function exportedHash(stored: string): ImportedPassword {
  const hash = readStoredHash(stored);
  const own = { password: stored, passwordType: OWN_TYPE };
  if (typeof hash === "string" || hash.type === "wrapped") return own;
  if (hash.type !== "pbkdf2-salt") return { password: stored, passwordType: hash.type };
  return hash.salts.length > 1 ? own : { password: hash.key, passwordType: hash.type, passwordSalt: hash.salts[0] };
}
