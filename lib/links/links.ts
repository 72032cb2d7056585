import { and, eq, isNull, lt } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { links, users, type Link, type User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { digest, randomToken } from "@/lib/tokens";

export type Purpose = Link["purpose"];

export const LINK_HOURS: Record<Purpose, number> = {
  reset: 1,
  "verify-email": 24,
  "change-email": 1,
  "sign-in": 10 / 60,
  recover: 1,
};

const HOUR_MS = 3_600_000;
const REMEMBERED_MS = 7 * 24 * HOUR_MS;

export function accountHash(user: User): string {
  return digest(JSON.stringify([user.email, user.passwordHash]));
}

/** Makes a one-time token. It works only while the user keeps the address and password they have now. */
export async function issueLink(
  ctx: Context,
  tx: Database,
  purpose: Purpose,
  user: User,
  newEmail?: string,
): Promise<string> {
  const token = randomToken();
  const expiresAt = new Date(ctx.now().getTime() + LINK_HOURS[purpose] * HOUR_MS);
  const holder = { userId: user.id, accountHash: accountHash(user) };
  await tx.insert(links).values({ tokenHash: digest(token), purpose, expiresAt, newEmail, ...holder });
  return token;
}

/** Whose link this is, or a `link.…` refusal. It spends nothing, so a page may call it: mail scanners open pages. */
export async function checkLink(ctx: Context, db: Database, purpose: Purpose, token: string): Promise<User> {
  const [row] = await db
    .select({ link: links, user: users })
    .from(links)
    .innerJoin(users, eq(users.id, links.userId))
    .where(and(eq(links.tokenHash, digest(token)), eq(links.purpose, purpose)));
  if (!row) throw new Refusal("link.invalid");
  const { link, user } = row;
  if (link.usedAt) throw new Refusal("link.used");
  if (link.expiresAt <= ctx.now()) throw new Refusal("link.expired");
  if (user.disabled || link.accountHash !== accountHash(user)) throw new Refusal("link.invalid");
  return user;
}

/** Spends a link, and returns its user, locked until `tx` ends. Of any number who try at once, one succeeds. */
export async function spendLink(ctx: Context, tx: Database, purpose: Purpose, token: string): Promise<User> {
  const thisLink = eq(links.tokenHash, digest(token));
  // Locking before checking means that the account cannot change between the check and the commit.
  await tx
    .select({ id: users.id })
    .from(users)
    .where(eq(users.id, tx.select({ id: links.userId }).from(links).where(thisLink)))
    .for("no key update");
  const user = await checkLink(ctx, tx, purpose, token);
  const spent = await tx
    .update(links)
    .set({ usedAt: ctx.now() })
    .where(and(thisLink, isNull(links.usedAt)))
    .returning({ purpose: links.purpose });
  if (spent.length === 0) throw new Refusal("link.used");
  return user;
}

/** Withdraws a user's unspent links of one purpose. */
export async function endLinks(tx: Database, purpose: Purpose, userId: string): Promise<void> {
  await tx.delete(links).where(and(eq(links.purpose, purpose), eq(links.userId, userId), isNull(links.usedAt)));
}

/** Forgets links that expired over a week ago. */
export async function pruneLinks(ctx: Context): Promise<void> {
  await ctx.db.delete(links).where(lt(links.expiresAt, new Date(ctx.now().getTime() - REMEMBERED_MS)));
}
