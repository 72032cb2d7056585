import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { addressClaims, consoleGrants, users, type User } from "@/db/schema";
import type { RecordEvent } from "@/lib/changes/change";
import { nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { removeFactors } from "@/lib/factors/reset-factors";
import { removeUnprovenIdentities } from "@/lib/identities/store";
import { distrustUnprovenPasskeys } from "@/lib/passkeys/store";
import { endSessions } from "@/lib/sessions/end-sessions";

const WHY = "They were set up before anyone had proven this address, so possibly by someone else.";

/**
 * Hands a locked account to whoever has just proven its mailbox, by a reset or a first emailed sign-in. Anyone can sign
 * up with a stranger's address, and must neither stay in the account nor keep its owner out. Resolves to the new row.
 */
export async function reclaimAccount(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  before: User,
  passwordHash: string | null,
): Promise<User> {
  const fields = { passwordHash, emailVerified: true, ...nextVersion(ctx, before) };
  await tx.update(users).set(fields).where(eq(users.id, before.id));
  await endSessions(tx, before.id);
  await removeUnprovenIdentities(tx, record, before);
  // Anywhere else, a mailbox alone must not get past the second step.
  if (await wasOnlyClaimed(tx, before)) await removeFactors(ctx, tx, record, before, WHY);
  else await distrustUnprovenPasskeys(tx, before);
  await endClaim(tx, before);
  return { ...before, ...fields };
}

/** Call once the address is proven, so that marking it unverified later does not revive the claim. */
export async function endClaim(tx: Database, { id }: Pick<User, "id">): Promise<void> {
  await tx.delete(addressClaims).where(eq(addressClaims.userId, id));
}

/** Whether nothing but a sign-up ties the account to its address. Giving it a console role vouches for its holder. */
async function wasOnlyClaimed(tx: Database, { id, email, emailVerified }: User): Promise<boolean> {
  if (emailVerified) return false;
  const [claim] = await tx.select().from(addressClaims).where(eq(addressClaims.userId, id));
  return claim?.email === email && (await tx.$count(consoleGrants, eq(consoleGrants.userId, id))) === 0;
}
