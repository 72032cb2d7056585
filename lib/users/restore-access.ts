import { and, eq, gt, max } from "drizzle-orm";
import { throttles, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorizeGrants, authorizeRow } from "@/lib/access/authorize";
import { sendRequestedLink } from "@/lib/accounts/request-link";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { Refusal } from "@/lib/refusal";
import { doorOf } from "@/lib/sign-in/doors";
import { lockOf } from "@/lib/throttle/throttle";
import { aboutUser } from "./insert-user";
import { getUser, noSuchUser } from "./read-users";
import { lockUserFor } from "./write-users";

async function managedUser(ctx: Context, actor: Actor, id: string): Promise<User> {
  const [user] = await ctx.db.select().from(users).where(eq(users.id, id));
  return authorizeRow(ctx, actor, user, "user", "update", noSuchUser);
}

const runningCounters = (ctx: Context, user: User) =>
  and(eq(throttles.account, lockOf(user)), gt(throttles.expiresAt, ctx.now()), gt(throttles.count, 0));

/** The highest of the counts that can lock this user out. */
export async function wrongPasswordsOf(ctx: Context, actor: Actor, id: string): Promise<number> {
  const [highest] = await ctx.db
    .select({ count: max(throttles.count) })
    .from(throttles)
    .where(runningCounters(ctx, await managedUser(ctx, actor, id)));
  return highest?.count ?? 0;
}

/** Forgets the wrong passwords tried for a user. A network's own limit stays: it guards everyone else too. */
export async function unlockUser(ctx: Context, actor: Actor, id: string): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const user = await lockUserFor(ctx, actor, tx, id, "update");
    requireLocalPasswords(ctx);
    const cleared = await tx.delete(throttles).where(runningCounters(ctx, user)).returning({ key: throttles.key });
    if (cleared.length > 0) record("unlock-user", { object: aboutUser(user) });
  });
}

/** Mails a user the link that "Forgot password" would. Their password works until they use it. */
export async function sendReset(ctx: Context, actor: Actor, id: string): Promise<void> {
  const user = await managedUser(ctx, actor, id);
  authorizeGrants(ctx, actor, (await getUser(ctx, actor, id)).grants);
  requireLocalPasswords(ctx);
  if (user.disabled) throw new Refusal("user.disabled");
  if (!user.email) throw new Refusal("user.no_email");
  await sendRequestedLink(ctx, actor, "reset", user, { application: await doorOf(ctx, user.orgId) });
}
