import { eq } from "drizzle-orm";
import { revokedTokens, tokenGrants, type Application } from "@/db/schema";
import { applicationActor } from "@/lib/applications/clients";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { readAccessToken, verifyAccessToken } from "./access-tokens";
import { findGrant } from "./grants";
import { findRefreshToken } from "./refresh-tokens";
import { findToken } from "./store";

// An application learns about, and ends, only the tokens issued to it. Another's are as good as unknown.

/** RFC 7662's reply. */
export type Introspection = { active: false } | { active: true; [claim: string]: unknown };

/** Refresh tokens are opaque, so the two kinds need no `token_type_hint`. */
const isJwt = (token: string): boolean => token.includes(".");

const seconds = (time: Date): number => Math.floor(time.getTime() / 1000);

async function describeAccessToken(ctx: Context, asker: Application, jwt: string): Promise<object | undefined> {
  const token = await verifyAccessToken(ctx, jwt);
  if (token?.application.id !== asker.id) return undefined;
  const { sub, aud, scope, iat, nbf, exp, jti } = token.claims;
  return { token_type: "Bearer", username: token.grant?.user.name, sub, aud, scope, iat, nbf, exp, jti };
}

async function describeRefreshToken(ctx: Context, asker: Application, value: string): Promise<object | undefined> {
  const token = await findRefreshToken(ctx, value);
  const grant = token && (await findGrant(ctx, token.grantId));
  if (!token || grant?.applicationId !== asker.id) return undefined;
  const times = { iat: seconds(token.issuedAt), exp: seconds(token.expiresAt) };
  return { username: grant.user.name, sub: grant.userId, scope: token.scopes.join(" "), ...times };
}

export async function introspectToken(ctx: Context, asker: Application, token: string): Promise<Introspection> {
  const facts = await (isJwt(token) ? describeAccessToken : describeRefreshToken)(ctx, asker, token);
  return facts ? { active: true, iss: ctx.config.url, client_id: asker.clientId, ...facts } : { active: false };
}

/** A user's token takes its grant with it. An application's own has none, and is listed as revoked until it expires. */
type Revocable = { grantId: string } | { jti: string; expiresAt: Date };

async function findRevocable(ctx: Context, asker: Application, value: string): Promise<Revocable | undefined> {
  if (!isJwt(value)) {
    const token = await findToken(ctx, "RefreshToken", value);
    return token?.grantId && token.payload.clientId === asker.clientId ? { grantId: token.grantId } : undefined;
  }
  const token = await readAccessToken(ctx, value);
  if (token?.application.id !== asker.id) return undefined;
  const { gid, jti, exp } = token.claims;
  return gid === undefined ? { jti, expiresAt: new Date(exp * 1000) } : { grantId: gid };
}

/** Also ends a token that is refused at the moment, or it would work again once its user is let back in. */
export async function revokeToken(ctx: Context, asker: Application, value: string, ip: string | null): Promise<void> {
  const target = await findRevocable(ctx, asker, value);
  if (!target) return;
  await change(ctx, applicationActor(asker, ip), async (tx, record) => {
    const details = { object: asker, before: { clientId: asker.clientId } };
    if ("grantId" in target) {
      const [grant] = await tx.delete(tokenGrants).where(eq(tokenGrants.id, target.grantId)).returning();
      if (grant) record("revoke-token", { ...details, userId: grant.userId });
    } else {
      const [listed] = await tx.insert(revokedTokens).values(target).onConflictDoNothing().returning();
      if (listed) record("revoke-token", details);
    }
  });
}
