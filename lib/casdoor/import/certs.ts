import { createHash, createPublicKey } from "node:crypto";
import { eq } from "drizzle-orm";
import { keyPairs, signingKeys } from "@/db/schema";
import { makeMaterial } from "@/lib/signing-keys/material";
import { getKeyByName, type KeyView } from "@/lib/signing-keys/read-keys";
import { DEFAULT_KEY_NAME, newSigningKey, type NewSigningKey } from "@/lib/signing-keys/schemas";
import { createKey, makeDefaultKey, updateKey } from "@/lib/signing-keys/write-keys";
import { certKind } from "../certs";
import { checked } from "../shapes";
import { shareOut } from "./organizations";
import { publishedKeyDigests } from "./published-key";
import { putObjects, skip, type Importer, type Step } from "./put-object";
import { textOf } from "./read-file";
import { isPlaceholder, type Run } from "./run";
import type { Named } from "./sections";

/** What Casdoor signs with for an application that names no cert. */
export const STOCK_CERT = "cert-built-in";

function digestOf(pem: string): string {
  try {
    return createHash("sha256")
      .update(createPublicKey(pem).export({ type: "spki", format: "der" }))
      .digest("hex");
  } catch {
    throw skip("Its private key cannot be read. Write it as PEM with no passphrase, or leave it empty.");
  }
}

/** Casdoor's tokens carry the cert's name as their key id, which only one copy of a shared cert can keep. */
async function freeKid({ run, id }: Step, row: Named): Promise<string | undefined> {
  for (const kid of [textOf(row.kid) || id.name, `${id.owner}/${id.name}`]) {
    if ((await run.ctx.db.$count(keyPairs, eq(keyPairs.kid, kid))) === 0) return kid;
  }
  return undefined;
}

/** The key to create: the file's own if it has a sound one, else one to generate. */
async function choiceOf(row: Named, step: Step): Promise<NewSigningKey> {
  const { run, id, existing, warn } = step;
  const about = { orgId: run.orgIds.get(id.owner), name: id.name, displayName: row.displayName };
  const algorithm = textOf(row.cryptoAlgorithm);
  if (row.scope && row.scope !== "JWT") throw skip("Gatehouse keeps only keys that sign tokens.");
  if (textOf(row.privateKey).trim() && !isPlaceholder(textOf(row.privateKey))) {
    const pair = { privateKey: row.privateKey, certificate: row.certificate || undefined };
    const choice = checked(newSigningKey, { ...about, ...pair, kid: await freeKid(step, row) });
    if (!publishedKeyDigests.has(digestOf(choice.privateKey ?? ""))) {
      if (existing) return choice;
      warn("Its private key has been in a file, and may be in use elsewhere too. Rotate it once you have moved.");
      if (!["", "RS256", "ES256"].includes(algorithm)) warn("It signs with RS256 or ES256 here.");
      return choice;
    }
    warn(
      "This key is published with Casdoor's source, so anyone can sign with it. It is replaced with a new one: " +
        "give the new certificate to the applications that hold the old.",
    );
  } else if (!existing) {
    warn("It has no private key, so one is generated.");
  }
  const type = algorithm.startsWith("ES") ? "es256" : row.bitSize === 4096 ? "rsa-4096" : "rsa-2048";
  return checked(newSigningKey, { ...about, type, years: row.expireInYears || undefined });
}

/** Only the key that an organization is born with gives way to the file's, and only until it has signed a token. */
async function replacePair({ run, warn }: Step, key: KeyView, choice: NewSigningKey): Promise<boolean> {
  const { ctx, record } = run;
  if (!choice.privateKey) return false;
  const own = eq(keyPairs.signingKeyId, key.id);
  const pairs = await ctx.db.select().from(keyPairs).where(own);
  const digest = digestOf(choice.privateKey);
  if (pairs.some(({ certificate }) => digestOf(certificate) === digest)) return false;
  if (key.name !== DEFAULT_KEY_NAME || pairs.length > 1 || pairs.some((pair) => pair.longestTokenSeconds > 0)) {
    warn("It has another key here, which stays. To use the file's, rotate it in the console.");
    return false;
  }
  const material = await makeMaterial(ctx, key.name, choice);
  await ctx.db.update(keyPairs).set(material).where(own);
  record("update-cert", { object: key, before: { kid: key.current.kid }, after: { kid: material.kid } });
  return true;
}

const importer: Importer = {
  section: "certs",
  kind: certKind,
  table: signingKeys,
  async write(row, step) {
    const { ctx, actor, start } = step.run;
    const choice = await choiceOf(row, step);
    if (!step.existing) {
      const { id } = await createKey(ctx, actor, choice);
      if (row.isDefault === true) await makeDefaultKey(ctx, actor, id);
      return true;
    }
    const key = await getKeyByName(ctx, actor, choice.orgId, choice.name);
    const replaced = await replacePair(step, key, choice);
    if (start) return replaced;
    const promoted = row.isDefault === true && !key.isDefault;
    if (promoted) await makeDefaultKey(ctx, actor, key.id);
    return (await updateKey(ctx, actor, key.id, { displayName: choice.displayName })) || replaced || promoted;
  },
};

export function importCerts(run: Run): Promise<void> {
  return putObjects(
    run,
    importer,
    shareOut(run, run.data.certs, ({ cert }, name) => (cert || STOCK_CERT) === name),
  );
}
