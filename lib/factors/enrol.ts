import { and, eq, gt, isNotNull, isNull } from "drizzle-orm";
import { authenticators, authenticatorSetups, organizations, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { Refusal } from "@/lib/refusal";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { throttleGuess } from "@/lib/throttle/throttle";
import { aboutUser } from "@/lib/users/insert-user";
import { lockEnrollee } from "./lock-enrollee";
import { newRecoveryCodes, storeRecoveryCodes } from "./recovery-codes";
import type { AuthenticatorKey } from "./schemas";
import { newSecret, setupUrl, stepOf } from "./totp";

// These take a user, who may have no session yet. The caller has made sure who is asking.

export const SETUP_MS = 15 * 60_000;
const SETUP_GUESSES = 10;
const ISSUER_LENGTH = 32;

/** Always makes a new key: an earlier one may have been seen by someone who knew only the password. */
export async function beginAuthenticator(
  ctx: Context,
  user: User,
): Promise<AuthenticatorKey & { recoveryCodes: string[] }> {
  if (await ctx.db.$count(authenticators, eq(authenticators.userId, user.id))) throw new Refusal("factor.enrolled");
  const [secret, recoveryCodes] = [newSecret(), newRecoveryCodes()];
  const setup = {
    sealedSecret: await ctx.vault.seal(secret),
    sealedRecoveryCodes: await ctx.vault.seal(recoveryCodes.join(" ")),
    provenStep: null,
    expiresAt: new Date(ctx.now().getTime() + SETUP_MS),
  };
  await ctx.db
    .insert(authenticatorSetups)
    .values({ userId: user.id, ...setup })
    .onConflictDoUpdate({ target: authenticatorSetups.userId, set: setup });
  const { name, displayName } = only(await ctx.db.select().from(organizations).where(eq(organizations.id, user.orgId)));
  // Apps split the label at its first colon, and a long one makes a QR code too dense to scan.
  const issuer = Array.from((displayName || name).replaceAll(":", ""))
    .slice(0, ISSUER_LENGTH)
    .join("");
  return { secret, url: setupUrl(secret, issuer, user.email ?? user.name), recoveryCodes };
}

/** Checks a first code against the key that is being set up. `by` names a pending sign-in that will enable it. */
export async function proveAuthenticator(ctx: Context, user: User, code: string, by?: string): Promise<void> {
  const [setup] = await ctx.db.select().from(authenticatorSetups).where(liveSetup(ctx, user));
  if (!setup) throw new Refusal("factor.no_setup");
  const provenStep = stepOf(await ctx.vault.open(setup.sealedSecret), code, ctx.now());
  const limit = { key: `authenticator-setup:${user.id}`, max: SETUP_GUESSES, seconds: 5 * 60 };
  await throttleGuess(ctx, [limit], () => Promise.resolve(provenStep !== undefined));
  if (provenStep === undefined) throw new Refusal("factor.wrong_code", { field: "code" });
  // The proof must not pass to a key that has replaced this one meanwhile.
  await ctx.db
    .update(authenticatorSetups)
    .set({ provenStep, provenBy: by ?? null })
    .where(and(liveSetup(ctx, user), eq(authenticatorSetups.sealedSecret, setup.sealedSecret)));
}

/** Switches on a proven key. Resolves to the recovery codes, which replace any earlier ones. */
export function enableAuthenticator(ctx: Context, actor: Actor, user: User, by?: string): Promise<string[]> {
  const sameProver = by ? eq(authenticatorSetups.provenBy, by) : isNull(authenticatorSetups.provenBy);
  return change(ctx, actor, async (tx, record) => {
    await lockEnrollee(tx, user);
    const [setup] = await tx
      .delete(authenticatorSetups)
      .where(and(liveSetup(ctx, user), isNotNull(authenticatorSetups.provenStep), sameProver))
      .returning();
    if (!setup?.provenStep) throw new Refusal("factor.no_setup");
    const codes = (await ctx.vault.open(setup.sealedRecoveryCodes)).split(" ");
    await storeRecoveryCodes(tx, user.id, codes);
    const [added] = await tx
      .insert(authenticators)
      .values({ userId: user.id, sealedSecret: setup.sealedSecret, lastStep: setup.provenStep, createdAt: ctx.now() })
      .onConflictDoNothing()
      .returning();
    if (!added) throw new Refusal("factor.enrolled");
    record("add-authenticator", { object: aboutUser(user) });
    await tellOfChange(ctx, tx, user, "authenticator-added");
    return codes;
  });
}

/** Proves the key and switches it on. Resolves to the recovery codes. */
export async function confirmAuthenticator(ctx: Context, actor: Actor, user: User, code: string): Promise<string[]> {
  await proveAuthenticator(ctx, user, code);
  return enableAuthenticator(ctx, actor, user);
}

const liveSetup = (ctx: Context, user: User): ReturnType<typeof and> =>
  and(eq(authenticatorSetups.userId, user.id), gt(authenticatorSetups.expiresAt, ctx.now()));
