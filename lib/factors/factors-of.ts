import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { authenticators, passkeys, recoveryCodes, users } from "@/db/schema";

export interface Factors {
  authenticator: boolean;
  passkeys: number;
  recoveryCodesLeft: number;
}

/** What a user can take a second step with, in one query. */
export async function factorsOf(db: Database, userId: string): Promise<Factors> {
  const [counts] = await db
    .select({
      authenticators: db.$count(authenticators, eq(authenticators.userId, userId)),
      passkeys: db.$count(passkeys, eq(passkeys.userId, userId)),
      recoveryCodes: db.$count(recoveryCodes, eq(recoveryCodes.userId, userId)),
    })
    .from(users)
    .where(eq(users.id, userId));
  return {
    authenticator: Boolean(counts?.authenticators),
    passkeys: counts?.passkeys ?? 0,
    recoveryCodesLeft: counts?.recoveryCodes ?? 0,
  };
}
