import { eq } from "drizzle-orm";
import { decodeProtectedHeader, errors, jwtVerify, type JWTPayload } from "jose";
import { z } from "zod";
import { revokedTokens, type Application } from "@/db/schema";
import type { ApplicationActor, UserActor } from "@/lib/access/actor";
import { applicationActor } from "@/lib/applications/clients";
import type { Context } from "@/lib/context";
import { findGrant, type LiveGrant } from "./grants";

const payload = z.looseObject({
  tokenType: z.literal("access-token"),
  sub: z.string(),
  azp: z.string(),
  jti: z.string(),
  iat: z.number(),
  exp: z.number(),
  scope: z.string().default(""),
  /** A user's token names its grant. */
  gid: z.string().optional(),
});

/** Signed by its application's organization and not expired. What stands behind it may have ended. */
export interface SignedToken {
  claims: z.infer<typeof payload>;
  application: Application;
}

export interface AccessToken extends SignedToken {
  scopes: string[];
  /** Absent from a client-credentials token. */
  grant?: LiveGrant;
}

/** A token may come from a node whose clock is a little ahead. */
const SKEW_SECONDS = 5;

function kidOf(jwt: string): unknown {
  try {
    return decodeProtectedHeader(jwt).kid;
  } catch {
    return undefined;
  }
}

async function verifySignature(ctx: Context, jwt: string): Promise<{ payload: JWTPayload; orgId: string } | undefined> {
  const kid = kidOf(jwt);
  const verifier = typeof kid === "string" && (await ctx.keyring.publicKey(kid));
  if (!verifier) return undefined;
  const expected = { algorithms: [verifier.alg], issuer: ctx.config.url, typ: "at+jwt" };
  try {
    const verified = await jwtVerify(jwt, verifier.key, {
      ...expected,
      currentDate: ctx.now(),
      clockTolerance: SKEW_SECONDS,
    });
    return { payload: verified.payload, orgId: verifier.orgId };
  } catch (error) {
    if (error instanceof errors.JOSEError) return undefined;
    throw error;
  }
}

export async function readAccessToken(ctx: Context, jwt: string): Promise<SignedToken | undefined> {
  const signed = await verifySignature(ctx, jwt);
  const claims = payload.safeParse(signed?.payload).data;
  if (!signed || !claims || claims.exp * 1000 <= ctx.now().getTime()) return undefined;
  const client = await ctx.clients.find(claims.azp);
  // Someone else may hold a private key that was supplied, so a key speaks only for its own organization.
  return client?.application.orgId === signed.orgId ? { claims, application: client.application } : undefined;
}

/** An access token that Gatehouse's own routes may act on: genuine, and with everything behind it still standing. */
export async function verifyAccessToken(ctx: Context, jwt: string): Promise<AccessToken | undefined> {
  const token = await readAccessToken(ctx, jwt);
  if (!token) return undefined;
  const { claims, application } = token;
  const scopes = claims.scope.split(" ").filter(Boolean);
  if (claims.gid === undefined) return (await standsForApplication(ctx, token)) ? { ...token, scopes } : undefined;

  const grant = await findGrant(ctx, claims.gid);
  return grant?.userId === claims.sub && grant.applicationId === application.id
    ? { ...token, scopes, grant }
    : undefined;
}

async function standsForApplication(ctx: Context, { claims, application }: SignedToken): Promise<boolean> {
  // By id, because a deleted application's client id can be given to a new one.
  if (claims.id !== application.id || application.clientType !== "confidential") return false;
  if (!application.grantTypes.includes("client_credentials")) return false;
  return (await ctx.db.$count(revokedTokens, eq(revokedTokens.jti, claims.jti))) === 0;
}

/** A user hands their token to an application, so it carries none of their console roles. */
export function tokenActor({ grant, application }: AccessToken, ip: string | null): UserActor | ApplicationActor {
  if (!grant) return applicationActor(application, ip);
  const { user, organization, sessionId } = grant;
  const name = `${organization.name}/${user.name}`;
  return { kind: "user", id: user.id, orgId: user.orgId, name, sessionId, ip, grants: [] };
}
