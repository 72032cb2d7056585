import { createPrivateKey, randomUUID, X509Certificate, type KeyObject } from "node:crypto";
import type { KeyPair } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { can } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { KeyType, MaterialChoice } from "./schemas";

export type Material = Pick<KeyPair, "kid" | "alg" | "bits" | "certificate" | "sealedPrivateKey">;

const DEFAULT_YEARS = 20;

const invalid = (field: string, message: string): Refusal => new Refusal("key.invalid", { field, message });

export function typeOf({ alg, bits }: Pick<KeyPair, "alg" | "bits">): KeyType {
  if (alg === "ES256") return "es256";
  return bits === 4096 ? "rsa-4096" : "rsa-2048";
}

/** A supplied key may be another organization's too, so it takes a right over the whole instance. */
export function maySupplyKey(ctx: Context, actor: Actor): boolean {
  return can(ctx, actor, null, "signing-key", "create");
}

export function authorizeChoice(ctx: Context, actor: Actor, { privateKey }: MaterialChoice): void {
  if (privateKey && !maySupplyKey(ctx, actor)) throw new Refusal("key.owners_only", { field: "privateKey" });
}

function readPrivateKey(pem: string): KeyObject {
  try {
    return createPrivateKey(pem);
  } catch {
    throw invalid("privateKey", "The private key cannot be read. Paste it whole, as PEM with no passphrase.");
  }
}

function readCertificate(pem: string): X509Certificate {
  try {
    return new X509Certificate(pem);
  } catch {
    throw invalid("certificate", "The certificate cannot be read. Paste it whole, as PEM, or leave it out.");
  }
}

/** Written out afresh, so that a private key pasted beside the certificate is never published with it. */
function matchingCertificate(pem: string, key: KeyObject): string {
  const certificate = readCertificate(pem);
  if (certificate.checkPrivateKey(key)) return certificate.toString();
  throw invalid("certificate", "The certificate belongs to another private key. Supply the two halves of one pair.");
}

function algorithmOf(key: KeyObject): Pick<KeyPair, "alg" | "bits"> {
  const { modulusLength: bits, namedCurve } = key.asymmetricKeyDetails ?? {};
  if (key.asymmetricKeyType === "rsa" && (bits === 2048 || bits === 4096)) return { alg: "RS256", bits };
  if (namedCurve === "prime256v1") return { alg: "ES256", bits: 256 };
  throw invalid("privateKey", "This kind of key is not supported. Use RSA of 2048 or 4096 bits, or EC on P-256.");
}

/** Generates a pair, or checks a supplied one, and seals its private half. Call it before the transaction. */
export async function makeMaterial(ctx: Context, subject: string, choice: MaterialChoice = {}): Promise<Material> {
  const { type = "rsa-2048", years = DEFAULT_YEARS, privateKey, certificate, kid } = choice;
  if (!privateKey && (certificate || kid)) {
    throw invalid("privateKey", "A certificate or a key id needs its private key. Supply that too, or neither.");
  }
  const key = privateKey ? readPrivateKey(privateKey) : await ctx.keyMaker.generate(type);
  return {
    kid: kid || randomUUID(),
    ...algorithmOf(key),
    certificate: certificate ? matchingCertificate(certificate, key) : await ctx.keyMaker.certify(key, subject, years),
    sealedPrivateKey: await ctx.vault.seal(key.export({ type: "pkcs8", format: "pem" }).toString()),
  };
}
