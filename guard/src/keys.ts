import { createPublicKey } from "node:crypto";
import { createRemoteJWKSet, errors, type JWTVerifyGetKey, type RemoteJWKSetOptions } from "jose";
import { Refusal } from "./refusal.js";

/** Give at most one of `jwks`, `publicKey` and `secret`. */
export interface KeyOptions {
  /** The key set's address. The default is the issuer's `/.well-known/jwks`. */
  jwks?: string | URL;
  jwksOptions?: RemoteJWKSetOptions;
  /** A certificate or public key as PEM. Its line breaks may be written `\n`. */
  publicKey?: string;
  /** For tokens that the service signs itself: 32 bytes or more. */
  secret?: string | Uint8Array;
  /** The default follows the key: RS256 or ES256, and HS256 for a secret. */
  algorithms?: string[];
}

interface Keys {
  getKey: JWTVerifyGetKey;
  algorithms: string[];
}

function fromKeySet(url: string | URL, options?: RemoteJWKSetOptions): Keys {
  // jose would wait 30 s before it looks for a new key, and refuse every fresh token of a rotation meanwhile.
  const keySet = createRemoteJWKSet(new URL(url), { cooldownDuration: 1000, ...options });
  const getKey: JWTVerifyGetKey = (header, token) =>
    keySet(header, token).catch((error: unknown) => {
      const unknownKey = error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys;
      throw new Refusal(unknownKey ? "token.invalid" : "guard.unavailable", error);
    });
  return { getKey, algorithms: ["RS256", "ES256"] };
}

function fromPem(pem = ""): Keys {
  try {
    const key = createPublicKey(pem.replaceAll("\\n", "\n").trim());
    return { getKey: () => key, algorithms: [key.asymmetricKeyType === "ec" ? "ES256" : "RS256"] };
  } catch (cause) {
    throw new TypeError("`publicKey` must be a certificate or public key as PEM, with its BEGIN line.", { cause });
  }
}

function fromSecret(secret: string | Uint8Array = ""): Keys {
  const key = typeof secret === "string" ? new TextEncoder().encode(secret) : secret;
  if (key.length < 32) throw new TypeError("`secret` must be at least 32 bytes long.");
  if (String(secret).includes("-----BEGIN")) throw new TypeError("A PEM is no secret. Give it as `publicKey`.");
  return { getKey: () => key, algorithms: ["HS256"] };
}

export function keysFor(issuer: string, options: KeyOptions): Keys {
  // By presence, so that an unset environment variable fails here rather than choosing other keys.
  const [source, ...others] = ["jwks", "publicKey", "secret"].filter((name) => name in options);
  if (others.length > 0) throw new TypeError("Give only one of `jwks`, `publicKey` and `secret`.");
  if (source === "publicKey") return fromPem(options.publicKey);
  if (source === "secret") return fromSecret(options.secret);
  return fromKeySet(options.jwks ?? `${issuer.replace(/\/$/, "")}/.well-known/jwks`, options.jwksOptions);
}
