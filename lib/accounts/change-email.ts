import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { links, users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { requireUser } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { only, onViolation } from "@/lib/database-errors";
import { checkLink, endLinks, issueLink, spendLink } from "@/lib/links/links";
import { queueMail } from "@/lib/mail/queue-mail";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn } from "@/lib/sign-in/again";
import { doorOf } from "@/lib/sign-in/doors";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { throttle } from "@/lib/throttle/throttle";
import { digest } from "@/lib/tokens";
import { aboutUser, userConflicts } from "@/lib/users/insert-user";
import { withNewEmail } from "@/lib/users/write-users";
import { lockOwnRow, requireLocalAccount } from "./own-account";
import { LINK_LIMITS } from "./request-link";

const PURPOSE = "change-email";

/** Mails a link to the new address, and withdraws any earlier one. The account stays as it is until it is used. */
export async function requestEmailChange(ctx: Context, { actor, session }: SignedIn, email: string): Promise<void> {
  requireLocalAccount(ctx);
  requireRecentSignIn(ctx, session);
  // Counted first, so that it also limits asking which addresses are taken.
  await throttle(ctx, [{ key: `link:${PURPOSE}:${actor.id}`, max: LINK_LIMITS.account, seconds: 15 * 60 }]);
  const url = new URL(`/${PURPOSE}`, ctx.config.url);
  const application = await doorOf(ctx, actor.orgId);
  if (application) url.searchParams.set("application", application);

  await change(ctx, actor, async (tx, record) => {
    const user = await lockOwnRow(tx, actor);
    if (email === user.email) throw new Refusal("account.same_email", { field: "email" });
    if (await tx.$count(users, and(eq(users.orgId, user.orgId), eq(users.email, email)))) {
      throw userConflicts.users_email();
    }
    await endLinks(tx, PURPOSE, user.id);
    url.searchParams.set("token", await issueLink(ctx, tx, PURPOSE, user, email));
    const letter = {
      to: email,
      subject: "Confirm your new email address",
      body: `Someone asked to use ${email} for their account at ${url.host}.`,
      action: { label: "Confirm this address", url: url.href },
      note: "The link works once, for an hour. If that was not you, ignore this mail.",
    };
    await queueMail(ctx, tx, letter, user.orgId);
    record("send-link", { object: aboutUser(user), after: { purpose: PURPOSE, email } });
  });
}

/** The address that a link would give the signed-in person. It spends nothing. */
export async function pendingEmail(ctx: Context, actor: Actor, token: string): Promise<string> {
  return addressOf(ctx.db, actor, await checkLink(ctx, ctx.db, PURPOSE, token), token);
}

/** Moves the account to the link's address, which ends its other links, and tells the old address. */
export async function confirmEmailChange(ctx: Context, actor: Actor, token: string): Promise<void> {
  requireLocalAccount(ctx);
  await change(ctx, actor, async (tx, record) => {
    const before = await spendLink(ctx, tx, PURPOSE, token);
    const email = await addressOf(tx, actor, before, token);
    const update = tx
      .update(users)
      .set({ ...withNewEmail(before, email), emailVerified: true, ...nextVersion(ctx, before) })
      .where(eq(users.id, before.id));
    const after = only(await onViolation(update.returning(), userConflicts));
    record("update-user", { object: aboutUser(after), before, after });
    await tellOfChange(ctx, tx, before, "email-changed", `The account now uses ${email}.`);
  });
}

/** The link alone is not enough, or a careless click would prove one's address for a stranger's account. */
async function addressOf(db: Database, actor: Actor, holder: User, token: string): Promise<string> {
  if (requireUser(actor).id !== holder.id) throw new Refusal("link.other_account");
  const [link] = await db
    .select()
    .from(links)
    .where(eq(links.tokenHash, digest(token)));
  if (!link?.newEmail) throw new Refusal("link.invalid");
  return link.newEmail;
}
