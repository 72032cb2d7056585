import { and, inArray, lte } from "drizzle-orm";
import {
  authenticatorSetups,
  knownNetworks,
  oidcTokens,
  pendingSignIns,
  revokedTokens,
  sessions,
  setupLinks,
  spentChallenges,
  ssoAttempts,
  throttles,
  tokenGrants,
  verificationCodes,
} from "@/db/schema";
import type { Context } from "@/lib/context";
import { pruneLinks } from "@/lib/links/links";
import { BATCH, deleteBatch, inBatches } from "@/lib/schedules/batches";
import { removeSessions } from "./end-sessions";

const expiring = [
  authenticatorSetups,
  tokenGrants,
  oidcTokens,
  pendingSignIns,
  revokedTokens,
  throttles,
  knownNetworks,
  setupLinks,
  spentChallenges,
  ssoAttempts,
  verificationCodes,
];

/** Frees space, and tells applications of sessions that ran out. Every reader checks the expiry itself. */
export async function sweepExpired(ctx: Context, signal?: AbortSignal): Promise<{ sessions: number; others: number }> {
  const now = ctx.now();
  const expired = lte(sessions.expiresAt, now);
  const ended = await inBatches(async () => {
    const batch = await ctx.db.select({ id: sessions.id }).from(sessions).where(expired).limit(BATCH);
    const ids = batch.map(({ id }) => id);
    return ctx.db.transaction((tx) => removeSessions(tx, and(expired, inArray(sessions.id, ids))));
  }, signal);

  let others = 0;
  for (const table of expiring) {
    others += await inBatches(() => deleteBatch(ctx.db, table, lte(table.expiresAt, now)), signal);
  }
  await pruneLinks(ctx);
  return { sessions: ended, others };
}
