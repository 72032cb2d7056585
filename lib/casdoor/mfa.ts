import { eq } from "drizzle-orm";
import { z } from "zod";
import { users, type User } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize, authorizeGrants } from "@/lib/access/authorize";
import { ownRow, requireLocalAccount } from "@/lib/accounts/own-account";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { beginAuthenticator, enableAuthenticator, proveAuthenticator } from "@/lib/factors/enrol";
import { factorsOf } from "@/lib/factors/factors-of";
import { removeOwnAuthenticator } from "@/lib/factors/own-factors";
import { resetFactors } from "@/lib/factors/reset-factors";
import { getOrganizationByName } from "@/lib/organizations/read-organizations";
import { Refusal } from "@/lib/refusal";
import { line } from "@/lib/schemas";
import type { SignedIn } from "@/lib/sessions/find-session";
import { continueSignIn, entrant, type Browser, type SignInStep } from "@/lib/sign-in/finish-sign-in";
import type { PendingSignIn } from "@/lib/sign-in/pending";
import { requireRecentActor } from "@/lib/sign-in/sensitive";
import { getUserBy } from "@/lib/users/read-users";
import { ONLY_APP, presentFactor, presentFactors } from "./second-step";
import type { ObjectId } from "./shapes";

// Casdoor's clients may also send `secret` and `recoveryCodes`. Only the ones that we made count, so they are not read.
export const mfaUser = z.object({ owner: line(100).min(1), name: line(254).min(1) });
export const mfaBody = mfaUser.extend({ mfaType: z.literal("app", ONLY_APP) });
export const mfaProof = mfaBody.extend({ passcode: z.string().min(1, "Send the code that the app shows.").max(100) });

export interface MfaCaller {
  actor: Actor;
  signedIn: SignedIn | undefined;
  pending: PendingSignIn | undefined;
}

/** Whose factors a call is about, and who acts on them. */
interface Subject {
  actor: Actor;
  user: User;
  /** The sign-in that waits for this enrolment. */
  pending?: PendingSignIn;
}

const isNamed = (actor: Actor, { owner, name }: ObjectId): boolean =>
  actor.kind === "user" && actor.name === `${owner}/${name}`;

/** Oneself, or someone whom one manages. A token is no sign-in, so it reaches neither. */
async function reach(ctx: Context, { actor, signedIn }: MfaCaller, id: ObjectId): Promise<User> {
  requireLocalAccount(ctx);
  if (signedIn && isNamed(actor, id)) return ownRow(ctx.db, actor);
  const organization = await getOrganizationByName(ctx, actor, id.owner);
  authorize(ctx, actor, organization.id, "user", "update");
  const user = await getUserBy(ctx, actor, organization.id, "name", id.name);
  authorizeGrants(ctx, actor, user.grants);
  return only(await ctx.db.select().from(users).where(eq(users.id, user.id)));
}

/** Also someone who was told `RequiredMfa`, and so has no session yet. */
async function enrollee(ctx: Context, caller: MfaCaller, id: ObjectId): Promise<Subject> {
  const { actor, pending } = caller;
  if (pending?.step === "enrol" && isNamed(entrant(pending, actor.ip), id)) {
    return { actor: entrant(pending, actor.ip), user: pending.user, pending };
  }
  const user = await reach(ctx, caller, id);
  await requireRecentActor(ctx, ctx.db, actor);
  return { actor, user };
}

export async function initiateMfa(ctx: Context, caller: MfaCaller, id: ObjectId): Promise<object> {
  const { user } = await enrollee(ctx, caller, id);
  return { ...presentFactor("app", { enabled: false, isPreferred: false }), ...(await beginAuthenticator(ctx, user)) };
}

export async function verifyMfa(ctx: Context, caller: MfaCaller, input: z.infer<typeof mfaProof>): Promise<void> {
  const { user, pending } = await enrollee(ctx, caller, input);
  await proveAuthenticator(ctx, user, input.passcode, pending?.tokenHash);
}

/** Ends the sign-in that waited for this, if there is one. */
export async function enableMfa(
  ctx: Context,
  caller: MfaCaller,
  id: ObjectId,
  browser: Browser,
): Promise<SignInStep | undefined> {
  const { actor, user, pending } = await enrollee(ctx, caller, id);
  await enableAuthenticator(ctx, actor, user, pending?.tokenHash);
  return pending && continueSignIn(ctx, browser, pending, ["otp"]);
}

/** An app is always the preferred factor here, so this only checks that there is one. */
export async function setPreferredMfa(ctx: Context, caller: MfaCaller, id: ObjectId): Promise<object[]> {
  const user = await reach(ctx, caller, id);
  if (!(await factorsOf(ctx.db, user.id)).authenticator) throw new Refusal("factor.no_authenticator");
  return presentFactors(ctx, user.id);
}

/** People remove their own app. For anyone else this is a reset, which takes passkeys too. */
export async function deleteMfa(ctx: Context, caller: MfaCaller, id: ObjectId): Promise<object[]> {
  const { actor, signedIn } = caller;
  const user = await reach(ctx, caller, id);
  if (signedIn?.user.id === user.id) await removeOwnAuthenticator(ctx, signedIn);
  else await resetFactors(ctx, actor, user.id);
  return presentFactors(ctx, user.id);
}
