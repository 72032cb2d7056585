import { eq } from "drizzle-orm";
import { organizations, type User } from "@/db/schema";
import { resetPassword } from "@/lib/accounts/use-links";
import type { Context } from "@/lib/context";
import { checkLink, issueLink } from "@/lib/links/links";
import { isRefusal, Refusal } from "@/lib/refusal";
import { digest, matchesDigest } from "@/lib/tokens";
import { checkCode, spendCode, type CodeSubject } from "./codes";
import { findRecipient } from "./recipient";

/** Whose password is to be reset, as they typed it, and the code they were mailed. */
export interface ResetClaim {
  organization: string;
  typed: string;
  code: string;
}

async function subjectOf(ctx: Context, { organization, typed }: ResetClaim): Promise<CodeSubject & { account?: User }> {
  const [org] = await ctx.db.select().from(organizations).where(eq(organizations.name, organization));
  const orgId = org?.id ?? "";
  return { orgId, purpose: "reset", typed, account: await findRecipient(ctx, orgId, typed) };
}

/** Trades a code for a ticket that sets the password once: a reset link's token, tied to that code. */
export async function redeemResetCode(ctx: Context, ip: string | null, claim: ResetClaim): Promise<string> {
  const subject = await subjectOf(ctx, claim);
  await checkCode(ctx, ip, subject, claim.code);
  const { account } = subject;
  if (!account) throw new Refusal("code.incorrect");
  return ctx.db.transaction(async (tx) => {
    await spendCode(ctx, tx, subject, claim.code);
    const token = await issueLink(ctx, tx, "reset", account);
    return `${token}.${digest(token + claim.code)}`;
  });
}

export async function resetWithTicket(
  ctx: Context,
  ip: string | null,
  claim: ResetClaim & { ticket: string },
  password: string,
): Promise<void> {
  const [token = "", tie = ""] = claim.ticket.split(".");
  const unverified = new Refusal("code.unverified");
  if (!matchesDigest(token + claim.code, tie)) throw unverified;
  try {
    const holder = await checkLink(ctx, ctx.db, "reset", token);
    if (holder.id !== (await subjectOf(ctx, claim)).account?.id) throw unverified;
    await resetPassword(ctx, ip, token, password);
  } catch (error) {
    throw isRefusal(error) && error.code.startsWith("link.") ? unverified : error;
  }
}
