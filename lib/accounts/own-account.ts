import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { requireUser } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import { edits, nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { Refusal } from "@/lib/refusal";
import { endSessions } from "@/lib/sessions/end-sessions";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn } from "@/lib/sign-in/again";
import { doorOf } from "@/lib/sign-in/doors";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { throttleGuess } from "@/lib/throttle/throttle";
import { sendRequestedLink } from "./request-link";
import type { MailedPurpose, OwnProfile, PasswordChange } from "./schemas";

/** Wrong current passwords allowed in 15 minutes. Only someone who holds a session can use them up. */
export const OLD_PASSWORD_GUESSES = 10;

export async function ownRow(db: Database, actor: Actor, { lock = false } = {}): Promise<User> {
  const query = db
    .select()
    .from(users)
    .where(eq(users.id, requireUser(actor).id));
  const [user] = await (lock ? query.for("no key update") : query);
  if (!user || user.disabled) throw new Refusal("auth.invalid");
  return user;
}

export function lockOwnRow(tx: Database, actor: Actor): Promise<User> {
  return ownRow(tx, actor, { lock: true });
}

export async function hasPassword(ctx: Context, actor: Actor): Promise<boolean> {
  return (await ownRow(ctx.db, actor)).passwordHash !== null;
}

/** Resolves to whether anything changed. */
export async function updateOwnProfile(ctx: Context, actor: Actor, patch: OwnProfile): Promise<boolean> {
  return change(ctx, actor, async (tx, record) => {
    const before = await lockOwnRow(tx, actor);
    const fields = edits(before, patch);
    if (!fields) return false;
    await tx
      .update(users)
      .set({ ...fields, ...nextVersion(ctx, before) })
      .where(eq(users.id, before.id));
    record("update-user", { object: before, before, after: { ...before, ...fields } });
    return true;
  });
}

const wrongPassword = (): Refusal => new Refusal("account.wrong_password", { field: "oldPassword" });

export async function proveOldPassword(ctx: Context, { id, passwordHash }: User, typed: string): Promise<void> {
  const limit = { key: `old-password:${id}:${passwordHash}`, max: OLD_PASSWORD_GUESSES, seconds: 15 * 60 };
  if (!(await throttleGuess(ctx, [limit], () => ctx.hasher.verify(passwordHash, typed)))) throw wrongPassword();
}

/** Keeps the session that asks, and ends the others. */
export async function changePassword(ctx: Context, actor: Actor, input: PasswordChange): Promise<void> {
  const proven = await ownRow(ctx.db, actor);
  await proveOldPassword(ctx, proven, input.oldPassword);
  const passwordHash = await hashNewPassword(ctx, input.newPassword, "newPassword", proven.orgId);

  await change(ctx, actor, async (tx, record) => {
    const before = await lockOwnRow(tx, actor);
    // A reset that came in since the old password was checked must win.
    if (before.passwordHash !== proven.passwordHash) throw wrongPassword();
    await tx
      .update(users)
      .set({ passwordHash, ...nextVersion(ctx, before) })
      .where(eq(users.id, before.id));
    await endSessions(tx, before.id, { except: requireUser(actor).sessionId });
    await tellOfChange(ctx, tx, before, "password-changed", "Your other devices were signed out.");
    record("set-password", { object: before, before, after: { ...before, passwordHash } });
  });
}

/** For someone who came through a provider. A recent sign-in stands in for the old password. */
export async function setFirstPassword(ctx: Context, { actor, session }: SignedIn, password: string): Promise<void> {
  requireRecentSignIn(ctx, session);
  if (await hasPassword(ctx, actor)) throw new Refusal("account.has_password");
  const passwordHash = await hashNewPassword(ctx, password, "newPassword", requireUser(actor).orgId);

  await change(ctx, actor, async (tx, record) => {
    const before = await lockOwnRow(tx, actor);
    if (before.passwordHash !== null) throw new Refusal("account.has_password");
    await tx
      .update(users)
      .set({ passwordHash, ...nextVersion(ctx, before) })
      .where(eq(users.id, before.id));
    await tellOfChange(ctx, tx, before, "password-changed", "The account had none before.");
    record("set-password", { object: before, before, after: { ...before, passwordHash } });
  });
}

/** Mails the signed-in person a link that leads back to their account page. */
export async function sendOwnLink(ctx: Context, actor: Actor, purpose: MailedPurpose): Promise<void> {
  const user = await ownRow(ctx.db, actor);
  if (!user.email) throw new Refusal("account.no_email");
  // They may have to sign in afterwards, which takes an application of their own organization.
  const application = await doorOf(ctx, user.orgId);
  await sendRequestedLink(ctx, actor, purpose, user, { application, next: "/account" });
}

/** In front of a remote IAM an account is a copy, which the next sign-in would write again. */
export function requireLocalAccount(ctx: Context): void {
  if (ctx.config.iam) throw new Refusal("account.kept_elsewhere");
}
