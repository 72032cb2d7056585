import { createLocalJWKSet, errors, jwtVerify, type JWTPayload, type JWTVerifyGetKey } from "jose";
import { z } from "zod";
import { isRefusal, Refusal } from "@/lib/refusal";
import { publicAddresses } from "./authorization";
import { personOf, type RemotePerson } from "./person";
import type { CasdoorSettings } from "./settings";
import { parseReply, send } from "./transport";

const CLOCK_TOLERANCE_SECONDS = 60;
const ALGORITHMS = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"];

const tokenReply = z.union([z.object({ error: z.string().min(1) }), z.object({ access_token: z.string().min(1) })]);
const keySet = z.object({ keys: z.array(z.looseObject({ kty: z.string() })) });

function badToken(problem: string): Refusal {
  const message = `The identity server's token ${problem}. Ask an admin to check the IAM settings.`;
  return new Refusal("iam.bad_token", { message });
}

/** Never cached: Casdoor's `kid` is the certificate's name, which stays the same when the key is replaced. */
function keysOf(settings: CasdoorSettings): JWTVerifyGetKey {
  const keysAt = async (path: string) => createLocalJWKSet(parseReply(keySet, (await send(settings, path)).body));
  return async (header) => {
    try {
      return await (
        await keysAt("/.well-known/jwks")
      )(header);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      return (await keysAt(`/.well-known/${encodeURIComponent(settings.application)}/jwks`))(header);
    }
  };
}

function explain(error: unknown): Refusal {
  if (isRefusal(error)) return error;
  if (error instanceof errors.JWTExpired) return badToken("has expired, so a clock may be wrong");
  if (!(error instanceof errors.JWTClaimValidationFailed)) return badToken("is not signed by a key that it publishes");
  if (error.claim === "iss") return badToken("names another issuer");
  if (error.claim === "aud") return badToken("is for another application");
  if (error.claim === "nbf") return badToken("is dated in the future, so a clock may be wrong");
  return badToken(`has no valid "${error.claim}"`);
}

async function verify(settings: CasdoorSettings, token: string): Promise<JWTPayload> {
  const { payload } = await jwtVerify(token, keysOf(settings), {
    issuer: (await publicAddresses(settings)).issuer,
    audience: settings.clientId,
    algorithms: ALGORITHMS,
    clockTolerance: CLOCK_TOLERANCE_SECONDS,
    requiredClaims: ["exp", "sub"],
  }).catch((error: unknown) => {
    throw explain(error);
  });
  // Casdoor signs refresh tokens and applications' own tokens with the same key and audience.
  if (payload.tokenType !== "access-token" || payload.type === "application") {
    throw badToken("is not a person's access token");
  }
  if (!payload.owner) throw badToken('names no organization, so its format needs the field "Owner"');
  if (payload.owner !== settings.organization) throw new Refusal("iam.other_organization");
  return payload;
}

/** The only way to a person: a code that the IAM honours, for a token that passes every check. */
export async function exchangeCode(settings: CasdoorSettings, code: string, verifier: string): Promise<RemotePerson> {
  const { body } = await send(settings, "/api/login/oauth/access_token", {
    form: {
      grant_type: "authorization_code",
      client_id: settings.clientId,
      client_secret: settings.clientSecret,
      redirect_uri: settings.redirectUri,
      code,
      code_verifier: verifier,
    },
  });
  const reply = parseReply(tokenReply, body);
  if ("access_token" in reply) return personOf(await verify(settings, reply.access_token));
  // The error's description is never shown: Casdoor prints codes and challenges in it.
  throw new Refusal(reply.error === "invalid_grant" ? "iam.code_refused" : "iam.misconfigured");
}
