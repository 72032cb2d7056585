import { and, eq, isNull } from "drizzle-orm";
import { oidcTokens, type OidcToken, type TokenPayload } from "@/db/schema";
import type { Context } from "@/lib/context";
import { digest } from "@/lib/tokens";

export type TokenKind = OidcToken["kind"];

const named = (kind: TokenKind, value: string) => and(eq(oidcTokens.digest, digest(value)), eq(oidcTokens.kind, kind));

/** Stores a code or token without its value, so that a copy of the database signs nobody in. */
export async function saveToken(
  ctx: Context,
  kind: TokenKind,
  value: string,
  { jti, userCode, ...payload }: TokenPayload,
  seconds: number,
): Promise<void> {
  await ctx.db.insert(oidcTokens).values({
    digest: digest(value),
    kind,
    grantId: payload.grantId,
    userCodeDigest: typeof userCode === "string" ? digest(userCode) : null,
    payload,
    expiresAt: new Date(ctx.now().getTime() + seconds * 1000),
  });
}

/** Finds it even if it is used or expired. */
export async function findToken(ctx: Context, kind: TokenKind, value: string): Promise<OidcToken | undefined> {
  const [token] = await ctx.db.select().from(oidcTokens).where(named(kind, value));
  return token;
}

/** Marks it used. Of several calls at once, exactly one is told that it was the first. */
export async function spendToken(ctx: Context, kind: TokenKind, value: string): Promise<boolean> {
  const spent = await ctx.db
    .update(oidcTokens)
    .set({ usedAt: ctx.now() })
    .where(and(named(kind, value), isNull(oidcTokens.usedAt)));
  return spent.rowCount === 1;
}

/** How long a rotated refresh token still works: for a second tab, or a retry after a lost reply. */
export const REFRESH_GRACE_MS = 30_000;

export function isSpent(ctx: Context, { kind, usedAt }: OidcToken): boolean {
  if (!usedAt) return false;
  return kind !== "RefreshToken" || ctx.now().getTime() - usedAt.getTime() >= REFRESH_GRACE_MS;
}
