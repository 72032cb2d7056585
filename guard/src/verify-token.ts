import { errors, jwtVerify, type JWTPayload, type JWTVerifyResult } from "jose";
import { keysFor, type KeyOptions } from "./keys.js";
import { Refusal } from "./refusal.js";

export interface TokenOptions extends KeyOptions {
  /** Gatehouse's public address, exactly as tokens give it in `iss`. */
  issuer: string;
  /** The client id of each application whose tokens this service takes. */
  audience: string | string[];
  /** The `tokenType` claim to require, in place of an access token's. */
  tokenType?: string;
  /** Seconds by which clocks may differ. The default is 5. */
  clockTolerance?: number;
}

/** An ID token has the same key, issuer and audience, so only its type tells it from an access token. */
function typeOf({ payload, protectedHeader }: JWTVerifyResult): unknown {
  const marked = /^(application\/)?at\+jwt$/i.test(protectedHeader.typ ?? "");
  return payload.tokenType ?? (marked ? "access-token" : undefined);
}

export function tokenVerifier(options: TokenOptions): (token: string) => Promise<JWTPayload> {
  const { issuer, audience, tokenType = "access-token", clockTolerance = 5 } = options;
  // jose skips the check of whichever is unset.
  if (!issuer) throw new TypeError("Set `issuer` to Gatehouse's public address.");
  const audiences = [audience].flat();
  if (audiences.length === 0 || !audiences.every(Boolean)) {
    throw new TypeError("Set `audience` to your application's client id.");
  }
  const keys = keysFor(issuer, options);
  const algorithms = options.algorithms ?? keys.algorithms;
  const expected = { issuer, audience, algorithms, clockTolerance, requiredClaims: ["exp"] };

  return async (token) => {
    const verified = await jwtVerify(token, keys.getKey, expected).catch((error: unknown) => {
      if (error instanceof Refusal) throw error;
      throw new Refusal(error instanceof errors.JWTExpired ? "token.expired" : "token.invalid", error);
    });
    if (typeOf(verified) !== tokenType) throw new Refusal("token.invalid", `The token's type is not ${tokenType}.`);
    return verified.payload;
  };
}
