import { createPublicKey, generateKeyPair, webcrypto, type KeyObject } from "node:crypto";
import { promisify } from "node:util";
import type { KeyType } from "./schemas";

export type GenerateKey = (type: KeyType) => Promise<KeyObject>;

export interface KeyMaker {
  /** A new private key. RSA takes up to seconds, so never call this inside a transaction. */
  generate: GenerateKey;
  /** A self-signed X.509 certificate, as PEM. */
  certify(privateKey: KeyObject, subject: string, years: number): Promise<string>;
}

const generatePair = promisify(generateKeyPair);

export const generateKey: GenerateKey = async (type) => {
  if (type === "es256") return (await generatePair("ec", { namedCurve: "P-256" })).privateKey;
  return (await generatePair("rsa", { modulusLength: type === "rsa-4096" ? 4096 : 2048 })).privateKey;
};

const RSA = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };
const ECDSA = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };

export function createKeyMaker(now: () => Date, generate = generateKey): KeyMaker {
  return {
    generate,
    async certify(privateKey, subject, years) {
      // Loaded on first use, since most starts make no key. The library needs the polyfill before it.
      await import("reflect-metadata");
      const { X509CertificateGenerator } = await import("@peculiar/x509");

      const algorithm = privateKey.asymmetricKeyType === "rsa" ? RSA : ECDSA;
      const load = (key: KeyObject, use: "sign" | "verify") =>
        webcrypto.subtle.importKey("jwk", key.export({ format: "jwk" }), algorithm, true, [use]);
      const notAfter = now();
      notAfter.setUTCFullYear(notAfter.getUTCFullYear() + years);
      const certificate = await X509CertificateGenerator.createSelfSigned({
        // A leading # or a quote would be read as syntax.
        name: [{ CN: [subject.replace(/[^\w. -]/g, "_").slice(0, 64)] }],
        notBefore: now(),
        notAfter,
        signingAlgorithm: algorithm,
        keys: {
          privateKey: await load(privateKey, "sign"),
          publicKey: await load(createPublicKey(privateKey), "verify"),
        },
      });
      return `${certificate.toString("pem").trim()}\n`;
    },
  };
}
