import { hkdfSync, webcrypto } from "node:crypto";
import { CompactEncrypt, compactDecrypt } from "jose";

/** Encrypts what must be stored and read back. Columns that hold its output are named `sealed…`. */
export interface Vault {
  seal(text: string): Promise<string>;
  open(sealed: string): Promise<string>;
  /** A secret of its own for one purpose, the same on every node and after every restart. */
  derive(purpose: string): string;
}

export async function createVault(secret: string): Promise<Vault> {
  const bytes = hkdfSync("sha256", secret, "", "gatehouse vault", 32);
  const key = await webcrypto.subtle.importKey("raw", bytes, "AES-GCM", false, ["encrypt", "decrypt"]);
  return {
    seal: (text) =>
      new CompactEncrypt(new TextEncoder().encode(text))
        .setProtectedHeader({ alg: "dir", enc: "A256GCM" })
        .encrypt(key),
    derive: (purpose) =>
      Buffer.from(hkdfSync("sha256", secret, "", `gatehouse derived ${purpose}`, 32)).toString("hex"),
    open: async (sealed) => new TextDecoder().decode((await compactDecrypt(sealed, key)).plaintext),
  };
}
