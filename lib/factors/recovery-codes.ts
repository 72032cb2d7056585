import { randomInt } from "node:crypto";
import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { recoveryCodes, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { lockOf, throttleGuess } from "@/lib/throttle/throttle";
import { digest } from "@/lib/tokens";
import { aboutUser } from "@/lib/users/insert-user";
import { factorsOf } from "./factors-of";

export const RECOVERY_CODES = 10;
/** Wrong recovery codes allowed in 15 minutes. They have their own count, so a locked app leaves a way in. */
export const RECOVERY_GUESSES = 10;

// No 0, 1, i, l or o, which are misread on paper. Sixteen of these are 79 bits: enough to need no slow hash.
const ALPHABET = "23456789abcdefghjkmnpqrstuvwxyz";

export function newRecoveryCodes(): string[] {
  const group = (): string => Array.from({ length: 4 }, () => ALPHABET.charAt(randomInt(ALPHABET.length))).join("");
  return Array.from({ length: RECOVERY_CODES }, () => Array.from({ length: 4 }, group).join("-"));
}

/** Case, spaces and hyphens do not count. */
export function recoveryCodeHash(userId: string, code: string): string {
  return digest(`${userId}:${code.toLowerCase().replace(/[\s-]/g, "")}`);
}

/** Makes `codes` the user's only ones. */
export async function storeRecoveryCodes(tx: Database, userId: string, codes: string[]): Promise<void> {
  // Without the lock, two sets stored at once would both survive.
  await tx.select({ id: users.id }).from(users).where(eq(users.id, userId)).for("no key update");
  await tx.delete(recoveryCodes).where(eq(recoveryCodes.userId, userId));
  const rows = codes.map((code) => ({ userId, codeHash: recoveryCodeHash(userId, code) }));
  if (rows.length > 0) await tx.insert(recoveryCodes).values(rows).onConflictDoNothing();
}

/** For after a factor is removed. Codes that outlived the last one would work again with the next. */
export async function dropIdleRecoveryCodes(tx: Database, userId: string): Promise<void> {
  const { authenticator, passkeys } = await factorsOf(tx, userId);
  if (!authenticator && passkeys === 0) await storeRecoveryCodes(tx, userId, []);
}

/** Replaces the user's recovery codes. The caller has made sure who is asking. */
export function issueRecoveryCodes(ctx: Context, actor: Actor, user: User): Promise<string[]> {
  return change(ctx, actor, async (tx, record) => {
    const codes = newRecoveryCodes();
    await storeRecoveryCodes(tx, user.id, codes);
    record("issue-recovery-codes", { object: aboutUser(user) });
    await tellOfChange(ctx, tx, user, "recovery-codes-replaced");
    return codes;
  });
}

/** Accepts a recovery code, once, or refuses. */
export async function useRecoveryCode(ctx: Context, actor: Actor, user: User, code: string): Promise<void> {
  const own = eq(recoveryCodes.userId, user.id);
  const typed = and(own, eq(recoveryCodes.codeHash, recoveryCodeHash(user.id, code)));
  const wrong = new Refusal("factor.wrong_recovery_code", { field: "code" });
  const limit = { key: `recovery-code:${user.id}`, max: RECOVERY_GUESSES, seconds: 15 * 60, account: lockOf(user) };
  if (!(await throttleGuess(ctx, [limit], async () => (await ctx.db.$count(recoveryCodes, typed)) > 0))) throw wrong;

  await change(ctx, actor, async (tx, record) => {
    const [spent] = await tx.delete(recoveryCodes).where(typed).returning();
    if (!spent) throw wrong;
    const left = await tx.$count(recoveryCodes, own);
    record("use-recovery-code", { object: aboutUser(user), after: { left } });
    await tellOfChange(ctx, tx, user, "recovery-code-used", `You have ${left} left.`);
  });
}
