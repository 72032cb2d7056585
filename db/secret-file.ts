import { randomBytes, randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { link, readFile, rm, writeFile } from "node:fs/promises";
import { errorCode, StartupError } from "./startup-error";

/** Reads the secret kept in `file`, first making a random one, for our eyes only, if there is none. */
export async function ensureSecretFile(file: string): Promise<string> {
  if (!existsSync(file)) {
    // Linking a finished draft means that neither a crash nor a second process can leave half a secret.
    const draft = `${file}.${randomUUID()}`;
    await writeFile(draft, `${randomBytes(32).toString("hex")}\n`, { mode: 0o600, flush: true });
    try {
      await link(draft, file);
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    } finally {
      await rm(draft);
    }
  }
  return readSecretFile(file);
}

export async function readSecretFile(file: string): Promise<string> {
  const secret = existsSync(file) && (await readFile(file, "utf8")).trim();
  if (!secret) throw new StartupError(`${file} is missing or empty; restore it from a copy of the data folder.`);
  return secret;
}
