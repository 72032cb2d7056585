import { and, desc, eq, isNull, or, type SQL } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { invitations, type Invitation, type User } from "@/db/schema";
import type { RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { Refusal } from "@/lib/refusal";
import type { Portal } from "@/lib/sign-in/portal";
import { clientNetwork } from "@/lib/throttle/network";
import { throttleGuess } from "@/lib/throttle/throttle";
import type { UserFields } from "@/lib/users/insert-user";
import { hashCode } from "./codes";
import { giveGifts } from "./gifts";
import { statusOf } from "./read-invitations";

/** From one network, in a quarter of an hour. */
export const WRONG_CODES = 20;

const field = "invitationCode";

/** An invitation, and whether it was reached by the link mailed to its address. */
export interface Seat {
  invitation: Invitation;
  mailed: boolean;
}

function atPortal(db: Database, { application }: Portal, which: SQL | undefined) {
  const { orgId, applicationId, createdAt } = invitations;
  const here = and(eq(orgId, application.orgId), or(isNull(applicationId), eq(applicationId, application.id)));
  return db.select().from(invitations).where(and(here, which)).orderBy(desc(createdAt));
}

const byHash = (hash: string): SQL | undefined => or(eq(invitations.codeHash, hash), eq(invitations.linkHash, hash));

function usable(ctx: Context, invitation: Invitation | undefined): Invitation {
  if (!invitation) throw new Refusal("invitation.unknown", { field });
  const status = statusOf(invitation, ctx.now());
  if (status !== "open") throw new Refusal(`invitation.${status}`, { field });
  return invitation;
}

/** Refuses a code that would not work now. It spends nothing, so a mail scanner may open a link as often as it likes. */
export async function checkInvitation(
  ctx: Context,
  { portal, ip }: { portal: Portal; ip: string | null },
  code: string,
): Promise<{ hash: string; email: string }> {
  const hash = hashCode(ctx, code);
  const [found] = await atPortal(ctx.db, portal, byHash(hash));
  const limit = { key: `invitation:${clientNetwork(ip)}`, max: WRONG_CODES, seconds: 15 * 60 };
  await throttleGuess(ctx, [limit], () => Promise.resolve(found !== undefined));
  return { hash, email: usable(ctx, found).email };
}

/** The lock puts sign-ups in order: whoever waited for it sees the seats that were taken meanwhile. */
export async function holdSeat(ctx: Context, tx: Database, portal: Portal, hash: string): Promise<Seat> {
  const [found] = await atPortal(tx, portal, byHash(hash)).for("update");
  const invitation = usable(ctx, found);
  return { invitation, mailed: invitation.linkHash === hash };
}

/** The same for someone who came without the link, and whose address a provider has verified. */
export async function holdSeatOf(ctx: Context, tx: Database, portal: Portal, email: string): Promise<Seat | undefined> {
  const found = await atPortal(tx, portal, eq(invitations.email, email)).for("update");
  const invitation = found.find((each) => statusOf(each, ctx.now()) === "open");
  return invitation && { invitation, mailed: false };
}

/** The new account as the invitation wants it. Refuses someone it was not meant for. */
export function asInvited<Fields extends Omit<UserFields, "orgId">>(
  { invitation, mailed }: Seat,
  fields: Fields,
): Fields {
  const { email, username, phone } = invitation;
  const refuse = (field: string, what: string): never => {
    const message = `This invitation is for another ${what}. Use the one that was invited, or ask for a new invitation.`;
    throw new Refusal("invitation.other_person", { field, message });
  };
  if (email && fields.email !== email) refuse("email", "email address");
  if (username && fields.name && fields.name !== username) refuse("username", "username");
  if (phone && fields.phone && fields.phone !== phone) refuse("phone", "phone number");
  return {
    ...fields,
    ...(username && { name: username }),
    ...(phone && { phone }),
    ...(mailed && { emailVerified: true }),
  };
}

/** Call it in the transaction that holds the seat. */
export async function takeSeat(tx: Database, record: RecordEvent, { invitation }: Seat, user: User): Promise<void> {
  const usedCount = invitation.usedCount + 1;
  await tx.update(invitations).set({ usedCount }).where(eq(invitations.id, invitation.id));
  await giveGifts(tx, record, invitation.id, user);
  record("accept-invitation", { object: invitation, userId: user.id, after: { user: user.name, usedCount } });
}
