import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { passkeys, type Passkey, type User } from "@/db/schema";
import { knownTransports } from "./schemas";

export type PasskeySummary = Pick<Passkey, "id" | "name" | "synced" | "secondStepOnly" | "createdAt" | "lastUsedAt">;

export function passkeysOf(db: Database, userId: string): Promise<PasskeySummary[]> {
  const { id, name, synced, secondStepOnly, createdAt, lastUsedAt } = passkeys;
  return db
    .select({ id, name, synced, secondStepOnly, createdAt, lastUsedAt })
    .from(passkeys)
    .where(eq(passkeys.userId, userId))
    .orderBy(createdAt, id);
}

/** A user's passkeys as a browser is told of them. */
export async function descriptorsOf(
  db: Database,
  userId: string,
): Promise<{ id: string; transports: ReturnType<typeof knownTransports> }[]> {
  const rows = await db.select().from(passkeys).where(eq(passkeys.userId, userId));
  return rows.map((row) => ({ id: row.credentialId, transports: knownTransports(row.transports) }));
}

/**
 * For a reset, which the address's owner makes: a stranger who had claimed the address must not keep a way in.
 * Removing the passkeys instead would let a mailbox alone get past the second step.
 */
export async function distrustUnprovenPasskeys(tx: Database, user: User): Promise<void> {
  const unproven = user.emailVerified ? eq(passkeys.beforeProof, true) : undefined;
  await tx
    .update(passkeys)
    .set({ secondStepOnly: true })
    .where(and(eq(passkeys.userId, user.id), unproven));
}
