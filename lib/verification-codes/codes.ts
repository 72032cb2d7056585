import { createHmac, randomInt } from "node:crypto";
import { and, eq, gt, inArray, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { verificationCodes, type User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import { clientNetwork } from "@/lib/throttle/network";
import { throttleGuess } from "@/lib/throttle/throttle";
import { digest } from "@/lib/tokens";

export const CODE_MINUTES = 10;

/** Wrong codes allowed. There are only a million, so a new code brings no new guesses. */
export const CODE_GUESSES = { subjectADay: 10, networkAnHour: 200 };

/** What a code is for. */
export interface CodeSubject {
  orgId: string;
  purpose: "sign-up" | "reset" | "sign-in";
  /** An address or a username. Limits count by this, or they would show which username goes with which address. */
  typed: string;
  /** The code works only while this account keeps its address and password. */
  account?: Pick<User, "id" | "email" | "passwordHash">;
}

export function subjectKey({ orgId, purpose, typed }: CodeSubject): string {
  return digest(JSON.stringify([orgId, purpose, typed.toLowerCase()]));
}

/** Keyed, because whoever read the table could otherwise try every code. */
function codeHash(ctx: Context, subject: CodeSubject, code: string): string {
  const { id, email, passwordHash } = subject.account ?? {};
  return createHmac("sha256", ctx.vault.derive("verification codes"))
    .update(JSON.stringify([subjectKey(subject), id, email, passwordHash, code]))
    .digest("base64url");
}

function matching(ctx: Context, subject: CodeSubject, code: string): SQL | undefined {
  return and(
    eq(verificationCodes.key, subjectKey(subject)),
    eq(verificationCodes.codeHash, codeHash(ctx, subject, code)),
    gt(verificationCodes.expiresAt, ctx.now()),
  );
}

export async function issueVerificationCode(ctx: Context, tx: Database, subject: CodeSubject): Promise<string> {
  const code = String(randomInt(1_000_000)).padStart(6, "0");
  const expiresAt = new Date(ctx.now().getTime() + CODE_MINUTES * 60_000);
  const fields = { codeHash: codeHash(ctx, subject, code), expiresAt };
  await tx
    .insert(verificationCodes)
    .values({ key: subjectKey(subject), ...fields })
    .onConflictDoUpdate({ target: verificationCodes.key, set: fields });
  return code;
}

/** Refuses a wrong code and counts the guess. It spends nothing. Call it outside any transaction. */
export async function checkCode(ctx: Context, ip: string | null, subject: CodeSubject, code: string): Promise<void> {
  const limits = [
    { key: `code-guess:${subjectKey(subject)}`, max: CODE_GUESSES.subjectADay, seconds: 24 * 3600 },
    { key: `code-guess-from:${clientNetwork(ip)}`, max: CODE_GUESSES.networkAnHour, seconds: 3600 },
  ];
  const isRight = async (): Promise<boolean> =>
    (await ctx.db.$count(verificationCodes, matching(ctx, subject, code))) > 0;
  if (!(await throttleGuess(ctx, limits, isRight))) throw new Refusal("code.incorrect");
}

/** Withdraws a user's codes of one purpose, whether they were asked for by address or by username. */
export async function endCodes(
  tx: Database,
  purpose: CodeSubject["purpose"],
  { orgId, email, name }: Pick<User, "orgId" | "email" | "name">,
): Promise<void> {
  const keys = [name, email ?? name].map((typed) => subjectKey({ orgId, purpose, typed }));
  await tx.delete(verificationCodes).where(inArray(verificationCodes.key, keys));
}

/** Spends a code that `checkCode` has passed. Of any number who try at once, one succeeds. */
export async function spendCode(ctx: Context, tx: Database, subject: CodeSubject, code: string): Promise<void> {
  const spent = await tx
    .delete(verificationCodes)
    .where(matching(ctx, subject, code))
    .returning();
  if (spent.length === 0) throw new Refusal("code.incorrect");
}
