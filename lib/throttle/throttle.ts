import { and, gt, sql } from "drizzle-orm";
import { prepared } from "@/db/prepared";
import { throttles, type User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { digest } from "@/lib/tokens";

/** At most `max` in the `seconds` that follow the first. Start the key with what it limits: `sign-up:…`. */
export interface Limit {
  key: string;
  max: number;
  seconds: number;
  /** Counts only what the other limits let through, so that one client's burst cannot use up everyone's share. */
  shared?: boolean;
  /** The `lockOf` the user whom this limit shuts out, so that an admin can lift it. */
  account?: string;
}

/** Names a user's counters of wrong passwords. Those of an earlier password no longer count. */
export function lockOf({ id, passwordHash }: Pick<User, "id" | "passwordHash">): string {
  return digest(`${id}:${passwordHash}`);
}

type Counter = typeof throttles.$inferSelect;

const readCounters = prepared((db) =>
  db
    .select()
    .from(throttles)
    .where(
      and(sql`${throttles.key} = any(${sql.placeholder("keys")})`, gt(throttles.expiresAt, sql.placeholder("now"))),
    )
    .prepare("read_counters"),
);

/** Counts one use against every limit, and refuses with `throttle.exceeded` if any was used up. */
export async function throttle(ctx: Context, limits: Limit[]): Promise<void> {
  await count(ctx, limits);
}

/**
 * Checks a guess at a secret, counting only the wrong ones. Guesses sent at once all pass the first look, so the
 * verdict is given only after counting, where a row lock puts them in order: past the limit, right and wrong are
 * refused alike. Counting beforehand would instead refuse honest sign-ins that happen to overlap.
 */
export async function throttleGuess(ctx: Context, limits: Limit[], isRight: () => Promise<boolean>): Promise<boolean> {
  const keys = limits.map(({ key }) => digest(key));
  refuseIfSpent(ctx, limits, await readCounters(ctx.db).execute({ keys, now: ctx.now() }));
  const right = await isRight();
  // A right guess uses up nobody's share, so one statement serves for all its limits.
  await (right ? countTogether(ctx, limits, 0) : count(ctx, limits));
  return right;
}

async function count(ctx: Context, limits: Limit[]): Promise<void> {
  for (const shared of [false, true]) {
    const tier = limits.filter((limit) => Boolean(limit.shared) === shared);
    if (tier.length > 0) await countTogether(ctx, tier, 1);
  }
}

async function countTogether(ctx: Context, limits: Limit[], uses: number): Promise<void> {
  const now = ctx.now();
  const rows = limits
    .map(({ key, seconds, account }) => ({
      key: digest(key),
      account,
      count: uses,
      expiresAt: new Date(now.getTime() + seconds * 1000),
    }))
    // Locking in one order everywhere rules out a deadlock.
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  const running = sql`${gt(throttles.expiresAt, now)} and ${throttles.count} > 0`;
  const counters = await ctx.db
    .insert(throttles)
    .values(rows)
    .onConflictDoUpdate({
      target: throttles.key,
      set: {
        account: sql`excluded.account`,
        count: sql`excluded.count + case when ${running} then ${throttles.count} else 0 end`,
        expiresAt: sql`case when ${running} then ${throttles.expiresAt} else excluded.expires_at end`,
      },
    })
    .returning();
  const before = counters.map((counter) => ({ ...counter, count: counter.count - uses }));
  refuseIfSpent(ctx, limits, before);
}

function refuseIfSpent(ctx: Context, limits: Limit[], counters: Counter[]): void {
  const spent = counters.filter(({ key, count }) =>
    limits.some((each) => count >= each.max && digest(each.key) === key),
  );
  if (spent.length === 0) return;
  const until = Math.max(...spent.map(({ expiresAt }) => expiresAt.getTime()));
  const retryAfterSeconds = Math.max(1, Math.ceil((until - ctx.now().getTime()) / 1000));
  const minutes = Math.ceil(retryAfterSeconds / 60);
  const message = `Too many attempts. Try again in ${minutes === 1 ? "a minute" : `${minutes} minutes`}.`;
  throw new Refusal("throttle.exceeded", { message, retryAfterSeconds });
}
