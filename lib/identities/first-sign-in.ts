import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { consoleGrants, users, type User } from "@/db/schema";
import type { RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { holdSeat, holdSeatOf, type Seat } from "@/lib/invitations/redeem";
import type { Profile } from "@/lib/providers/claims";
import { labelOf } from "@/lib/providers/providers-of";
import { Refusal } from "@/lib/refusal";
import type { Portal } from "@/lib/sign-in/portal";
import { register } from "@/lib/sign-up/sign-up";
import { isLinkedTo, type Source } from "./store";

/** Locks the user who has the profile's address, if any. Refuses unless the two are surely the same person. */
export async function userToJoin(
  tx: Database,
  orgId: string,
  provider: Source,
  { email, emailVerified }: Profile,
): Promise<User | undefined> {
  if (!email) return undefined;
  const [user] = await tx
    .select()
    .from(users)
    .where(and(eq(users.orgId, orgId), eq(users.email, email)))
    .for("no key update");
  if (!user) return undefined;

  const joinable =
    emailVerified &&
    user.emailVerified &&
    // Whoever sets up a provider can make it say anything, and may hold less than this account does.
    (await tx.$count(consoleGrants, eq(consoleGrants.userId, user.id))) === 0 &&
    // A second upstream account with the address may be a new person who was given an old mailbox.
    !(await isLinkedTo(tx, user, provider));
  if (joinable) return user;
  // One message for every reason, so that it does not tell a stranger who the admins are.
  const message = `An account with the address ${email} exists already. Sign in to it another way, or reset its password, then link ${labelOf(provider)} on your account page.`;
  throw new Refusal("account.link_required", { message });
}

export async function registerProfile(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  portal: Portal,
  { username, displayName, email, emailVerified, phone, avatar }: Profile,
  invitationHash: string | undefined,
): Promise<User> {
  if (!email && portal.application.requireVerifiedEmail) {
    const message = "This application needs an email address, and the provider gave none. Add one there and try again.";
    throw new Refusal("sign_in.unverified", { message });
  }
  let seat: Seat | undefined;
  if (invitationHash) seat = await holdSeat(ctx, tx, portal, invitationHash);
  else if (email && emailVerified) seat = await holdSeatOf(ctx, tx, portal, email);
  if (!seat && portal.application.requireInvitation) throw new Refusal("invitation.required");

  const fields = {
    nameHint: username || email || displayName || "user",
    displayName,
    email: email || null,
    emailVerified: Boolean(email) && emailVerified,
    phone,
    avatar,
  };
  return register(ctx, tx, record, portal, fields, seat);
}
