import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users, type User } from "@/db/schema";
import { reclaimAccount } from "@/lib/accounts/reclaim-account";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { holder } from "@/lib/links/holder";
import { checkLink, spendLink } from "@/lib/links/links";
import { Refusal } from "@/lib/refusal";
import { finishSignIn, type SignInStep, type Visit } from "@/lib/sign-in/finish-sign-in";
import { checkCode, spendCode, type CodeSubject } from "@/lib/verification-codes/codes";
import { findRecipient } from "@/lib/verification-codes/recipient";
import { endMailedSignIns } from "./end";
import { requireMailedSignIn } from "./offer";
import type { CodeCredentials } from "./schemas";

export async function signInWithLink(ctx: Context, visit: Visit, token: string): Promise<SignInStep> {
  requireMailedSignIn(ctx, visit.portal);
  const account = await checkLink(ctx, ctx.db, "sign-in", token);
  if (account.orgId !== visit.portal.organization.id) throw new Refusal("link.invalid");
  return redeem(ctx, visit, account, (tx) => spendLink(ctx, tx, "sign-in", token));
}

/** An unknown name takes the same steps as a wrong code. */
export async function signInWithCode(
  ctx: Context,
  visit: Visit,
  { username, code }: CodeCredentials,
): Promise<SignInStep> {
  requireMailedSignIn(ctx, visit.portal);
  const orgId = visit.portal.organization.id;
  const account = await findRecipient(ctx, orgId, username);
  const subject: CodeSubject = { orgId, purpose: "sign-in", typed: username, account };
  await checkCode(ctx, visit.ip, subject, code);
  if (!account) throw new Refusal("code.incorrect");

  return redeem(ctx, visit, account, async (tx) => {
    // A link takes this lock too, so the two halves of one mail cannot both be spent.
    const [user] = await tx.select().from(users).where(eq(users.id, account.id)).for("no key update");
    if (!user || user.disabled) throw new Refusal("code.incorrect");
    await spendCode(ctx, tx, { ...subject, account: user }, code);
    return user;
  });
}

/** `spend` uses up one half of a mail, and returns its user, locked. */
async function redeem(
  ctx: Context,
  visit: Visit,
  account: User,
  spend: (tx: Database) => Promise<User>,
): Promise<SignInStep> {
  const proven = await change(ctx, await holder(ctx, visit.ip, account), async (tx, record) => {
    const user = await spend(tx);
    await endMailedSignIns(tx, user);
    if (user.emailVerified) return user;
    const after = await reclaimAccount(ctx, tx, record, user, null);
    record("update-user", { object: user, before: user, after });
    return after;
  });
  return finishSignIn(ctx, visit, proven, ["email"]);
}
