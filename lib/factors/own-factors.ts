import { eq } from "drizzle-orm";
import { authenticators, type User } from "@/db/schema";
import { lockOwnRow, ownRow, requireLocalAccount } from "@/lib/accounts/own-account";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn } from "@/lib/sign-in/again";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { aboutUser } from "@/lib/users/insert-user";
import { beginAuthenticator, confirmAuthenticator } from "./enrol";
import { factorsOf } from "./factors-of";
import { dropIdleRecoveryCodes, issueRecoveryCodes } from "./recovery-codes";
import type { AuthenticatorKey } from "./schemas";

/** A device left signed in must not be enough to change what guards the account. */
async function freshUser(ctx: Context, { actor, session }: SignedIn): Promise<User> {
  requireLocalAccount(ctx);
  requireRecentSignIn(ctx, session);
  return ownRow(ctx.db, actor);
}

export async function beginOwnAuthenticator(ctx: Context, person: SignedIn): Promise<AuthenticatorKey> {
  const { secret, url } = await beginAuthenticator(ctx, await freshUser(ctx, person));
  return { secret, url };
}

/** Resolves to the recovery codes. */
export async function confirmOwnAuthenticator(ctx: Context, person: SignedIn, code: string): Promise<string[]> {
  return confirmAuthenticator(ctx, person.actor, await freshUser(ctx, person), code);
}

export async function removeOwnAuthenticator(ctx: Context, person: SignedIn): Promise<void> {
  await freshUser(ctx, person);
  await change(ctx, person.actor, async (tx, record) => {
    const user = await lockOwnRow(tx, person.actor);
    const [removed] = await tx.delete(authenticators).where(eq(authenticators.userId, user.id)).returning();
    if (!removed) throw new Refusal("factor.no_authenticator");
    await dropIdleRecoveryCodes(tx, user.id);
    record("delete-authenticator", { object: aboutUser(user) });
    await tellOfChange(ctx, tx, user, "authenticator-removed");
  });
}

export async function replaceOwnRecoveryCodes(ctx: Context, person: SignedIn): Promise<string[]> {
  const user = await freshUser(ctx, person);
  const { authenticator, passkeys } = await factorsOf(ctx.db, user.id);
  if (!authenticator && passkeys === 0) throw new Refusal("factor.none");
  return issueRecoveryCodes(ctx, person.actor, user);
}
