import { and, eq, not, or, sql } from "drizzle-orm";
import { users, type User } from "@/db/schema";
import type { Context } from "@/lib/context";

/** The account that a code for this address or username is mailed to. */
export async function findRecipient(ctx: Context, orgId: string, typed: string): Promise<User | undefined> {
  // Folded here and not by the database, so that no further spelling reaches the account with guesses of its own.
  const folded = typed.toLowerCase();
  const named = or(eq(users.email, folded), sql`lower(${users.name}) = ${folded}`);
  const [user] = await ctx.db
    .select()
    .from(users)
    .where(and(eq(users.orgId, orgId), not(users.disabled), named));
  return user;
}
