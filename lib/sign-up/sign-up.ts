import type { Database } from "@/db/connect";
import { addressClaims, type User } from "@/db/schema";
import { anonymous } from "@/lib/access/actor";
import { sendVerification } from "@/lib/accounts/send-links";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { asInvited, checkInvitation, holdSeat, takeSeat, type Seat } from "@/lib/invitations/redeem";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { Refusal } from "@/lib/refusal";
import { awaitsSetup } from "@/lib/setup/first-owner";
import { finishSignIn, pendingStep, type SignInStep, type Visit } from "@/lib/sign-in/finish-sign-in";
import { passwordRefusal, portalParams, type Portal } from "@/lib/sign-in/portal";
import { clientNetwork } from "@/lib/throttle/network";
import { throttle } from "@/lib/throttle/throttle";
import { aboutUser, insertUser, type UserFields } from "@/lib/users/insert-user";
import { checkCode, spendCode, type CodeSubject } from "@/lib/verification-codes/codes";
import type { SignUpRequest } from "./schemas";

/** From one network. It leaves room for an office that joins on the same morning. */
export const SIGN_UPS_AN_HOUR = 100;

/** Forms and providers share the allowance. */
export function throttleSignUp(ctx: Context, ip: string | null): Promise<void> {
  return throttle(ctx, [{ key: `sign-up:${clientNetwork(ip)}`, max: SIGN_UPS_AN_HOUR, seconds: 3600 }]);
}

export function signUpIsOpen(portal: Portal): boolean {
  return portal.application.allowSignUp && !passwordRefusal(portal);
}

/** A remote IAM knows nothing of our invitations, so it is only asked when none is needed. */
export function signUpIsOpenToAll(portal: Portal): boolean {
  return signUpIsOpen(portal) && !portal.application.requireInvitation;
}

/** Creates an account in the application's organization, and carries on as a sign-in. */
export async function signUp(ctx: Context, visit: Visit, input: SignUpRequest): Promise<SignInStep> {
  const { portal, ip } = visit;
  if (!signUpIsOpen(portal)) throw new Refusal("sign_up.closed");
  // Or a stranger could take the address that the first owner is about to use.
  if (await awaitsSetup(ctx, portal)) throw new Refusal("setup.pending");
  const invited = input.invitationCode ? await checkInvitation(ctx, visit, input.invitationCode) : undefined;
  if (!invited && portal.application.requireInvitation)
    throw new Refusal("invitation.required", { field: "invitationCode" });
  await throttleSignUp(ctx, ip);

  const { name: displayName, username: name, email, phone, emailCode } = input;
  const subject: CodeSubject = { orgId: portal.organization.id, purpose: "sign-up", typed: email };
  if (emailCode) await checkCode(ctx, ip, subject, emailCode);
  const passwordHash = await hashNewPassword(ctx, input.password, "password", portal.organization.id);
  const user = await change(ctx, anonymous(ip), async (tx, record) => {
    if (emailCode) await spendCode(ctx, tx, subject, emailCode);
    const fields = { name, displayName, email, phone, passwordHash, emailVerified: Boolean(emailCode) };
    return register(ctx, tx, record, portal, fields, invited && (await holdSeat(ctx, tx, portal, invited.hash)));
  });
  return finishSignIn(ctx, visit, user, ["pwd"]);
}

/** What every sign-up does, by form or through a provider. The caller has decided that it is allowed. */
export async function register(
  ctx: Context,
  tx: Database,
  record: RecordEvent,
  portal: Portal,
  fields: Omit<UserFields, "orgId">,
  seat: Seat | undefined,
): Promise<User> {
  const user = await insertUser(tx, record, {
    ...(seat ? asInvited(seat, fields) : fields),
    orgId: portal.organization.id,
  });
  record("signup", { object: aboutUser(user), after: { application: portal.application.name } });
  if (user.email && !user.emailVerified) await tx.insert(addressClaims).values({ userId: user.id, email: user.email });
  if (seat) await takeSeat(tx, record, seat, user);
  // Where the application insists on it, the sign-in sends this mail.
  if (!user.emailVerified && pendingStep(portal, user) !== "verify-email") {
    await sendVerification(ctx, tx, user, portalParams(portal));
  }
  return user;
}
