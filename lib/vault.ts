import { createCipheriv, createDecipheriv, hkdfSync, randomBytes, webcrypto } from "node:crypto";
import { CompactEncrypt, compactDecrypt } from "jose";

/** Encrypts what must be stored and read back. Columns that hold its output are named `sealed…`. */
export interface Vault {
  seal(text: string): Promise<string>;
  open(sealed: string): Promise<string>;
  /** For bulk data, which text would swell. It opens only under the same `label`, so parts cannot change places. */
  sealBytes(plain: Uint8Array, label: string): Buffer;
  openBytes(sealed: Buffer, label: string): Buffer;
  /** A secret of its own for one purpose, the same on every node and after every restart. */
  derive(purpose: string): string;
}

const IV_BYTES = 12;
const TAG_BYTES = 16;

export async function createVault(secret: string): Promise<Vault> {
  const bytes = hkdfSync("sha256", secret, "", "gatehouse vault", 32);
  const key = await webcrypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]);
  const bulkKey = Buffer.from(hkdfSync("sha256", secret, "", "gatehouse vault bytes", 32));
  return {
    sealBytes(plain, label) {
      const iv = randomBytes(IV_BYTES);
      const cipher = createCipheriv("aes-256-gcm", bulkKey, iv).setAAD(Buffer.from(label));
      return Buffer.concat([iv, cipher.update(plain), cipher.final(), cipher.getAuthTag()]);
    },
    openBytes(sealed, label) {
      const iv = sealed.subarray(0, IV_BYTES);
      const decipher = createDecipheriv("aes-256-gcm", bulkKey, iv, { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(label)).setAuthTag(sealed.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(sealed.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
    },
    seal: (text) =>
      new CompactEncrypt(new TextEncoder().encode(text))
        .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
        .encrypt(key),
    derive: (purpose) =>
      Buffer.from(hkdfSync("sha256", secret, "", `gatehouse derived ${purpose}`, 32)).toString("hex"),
    open: async (sealed) => new TextDecoder().decode((await compactDecrypt(sealed, key)).plaintext),
  };
}
