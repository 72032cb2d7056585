import type { Context } from "@/lib/context";
import { findToken, isSpent } from "./store";

export interface RefreshToken {
  grantId: string;
  clientId: string;
  scopes: string[];
  issuedAt: Date;
  expiresAt: Date;
}

/** A refresh token that is neither expired nor rotated away. Whether its grant is alive is for `findGrant` to say. */
export async function findRefreshToken(ctx: Context, value: string): Promise<RefreshToken | undefined> {
  const token = await findToken(ctx, "RefreshToken", value);
  if (!token?.grantId || token.expiresAt <= ctx.now() || isSpent(ctx, token)) return undefined;
  const { clientId = "", scope = "", iat = 0 } = token.payload;
  const { grantId, expiresAt } = token;
  return { grantId, clientId, scopes: scope.split(" "), issuedAt: new Date(iat * 1000), expiresAt };
}
