import { and, eq } from "drizzle-orm";
import { users, type User } from "@/db/schema";
import type { Context } from "@/lib/context";

/**
 * Replaces an imported hash once `password` has matched it, and resolves to the user as now proven.
 * The password is the same, so this is no edit: it records no event and ends no session.
 */
export async function upgradeHash(ctx: Context, user: User, password: string): Promise<User> {
  if (user.passwordHash === null || ctx.hasher.isCurrent(user.passwordHash)) return user;
  const [upgraded] = await ctx.db
    .update(users)
    .set({ passwordHash: await ctx.hasher.hash(password) })
    .where(and(eq(users.id, user.id), eq(users.passwordHash, user.passwordHash)))
    .returning();
  if (upgraded) return upgraded;

  // Either another sign-in got there first, or a reset did, and then the old proof must not pass for the new hash.
  const [current] = await ctx.db.select().from(users).where(eq(users.id, user.id));
  return current && (await ctx.hasher.verify(current.passwordHash, password)) ? current : user;
}
