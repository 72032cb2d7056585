import { lte } from "drizzle-orm";
import {
  knownNetworks,
  oidcTokens,
  revokedTokens,
  sessions,
  setupLinks,
  ssoAttempts,
  throttles,
  tokenGrants,
  verificationCodes,
} from "@/db/schema";
import type { Context } from "@/lib/context";
import { pruneLinks } from "@/lib/links/links";
import type { Service } from "@/lib/services";
import { removeSessions } from "./end-sessions";

const EVERY_MS = 10 * 60_000;

/** Frees space, and tells applications of sessions that ran out. Every reader checks the expiry itself. */
export async function sweepExpired(ctx: Context): Promise<void> {
  const now = ctx.now();
  await ctx.db.transaction((tx) => removeSessions(tx, lte(sessions.expiresAt, now)));
  for (const table of [
    tokenGrants,
    oidcTokens,
    revokedTokens,
    throttles,
    knownNetworks,
    setupLinks,
    ssoAttempts,
    verificationCodes,
  ]) {
    await ctx.db.delete(table).where(lte(table.expiresAt, now));
  }
  await pruneLinks(ctx);
}

export const sessionSweeper: Service = {
  name: "session sweeper",
  optional: true,
  async start(ctx) {
    let sweep = Promise.resolve();
    const timer = setInterval(() => {
      sweep = sweepExpired(ctx).catch((err: unknown) => ctx.log.warn({ err }, "Expired sessions were not removed"));
    }, EVERY_MS);
    return {
      async stop() {
        clearInterval(timer);
        await sweep;
      },
    };
  },
};
