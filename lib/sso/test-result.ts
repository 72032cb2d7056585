import { and, eq, gt } from "drizzle-orm";
import { ssoAttempts, type ClaimMapping } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { requireUser } from "@/lib/access/authorize";
import type { Context } from "@/lib/context";
import { mapClaims, type Claims, type Profile } from "@/lib/providers/claims";
import { mappingOf } from "@/lib/providers/presets";
import { labelOf } from "@/lib/providers/providers-of";
import { isRefusal, Refusal } from "@/lib/refusal";
import { providerToTest } from "./start";

export interface TestResult {
  provider: { id: string; label: string };
  claims: Claims;
  mapping: Required<ClaimMapping>;
  /** What a sign-in would make of the claims, or why it would refuse them. */
  mapped: { profile: Profile } | { problem: string };
}

export async function keepTestResult(ctx: Context, id: string, claims: Claims): Promise<void> {
  const sealedClaims = await ctx.vault.seal(JSON.stringify(claims));
  await ctx.db.update(ssoAttempts).set({ sealedClaims }).where(eq(ssoAttempts.id, id));
}

/** For the session that ran the test. It maps afresh, so a changed mapping can be tried without another trip. */
export async function getTestResult(ctx: Context, actor: Actor, id: string): Promise<TestResult> {
  const own = and(eq(ssoAttempts.sessionId, requireUser(actor).sessionId ?? ""), gt(ssoAttempts.expiresAt, ctx.now()));
  const [attempt] = id.includes("\0")
    ? []
    : await ctx.db
        .select()
        .from(ssoAttempts)
        .where(and(eq(ssoAttempts.id, id), own));
  if (!attempt?.sealedClaims) throw new Refusal("sso_test.not_found");
  const provider = await providerToTest(ctx, actor, attempt.providerId);
  const claims = JSON.parse(await ctx.vault.open(attempt.sealedClaims)) as Claims;
  const result = { provider: { id: provider.id, label: labelOf(provider) }, claims, mapping: mappingOf(provider) };
  try {
    return { ...result, mapped: { profile: mapClaims(provider, claims) } };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return { ...result, mapped: { problem: error.message } };
  }
}
