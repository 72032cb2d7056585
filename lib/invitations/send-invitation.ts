import { and, eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { invitations, organizations, users, type Invitation } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { queueMail } from "@/lib/mail/queue-mail";
import { Refusal } from "@/lib/refusal";
import { throttle } from "@/lib/throttle/throttle";
import { randomToken } from "@/lib/tokens";
import { hashCode } from "./codes";
import { authorizeGifts } from "./gifts";
import { lockInvitation, statusOf } from "./read-invitations";
import type { EmailInvitation } from "./schemas";
import { signUpLink } from "./sign-up-link";
import { insertInvitation } from "./write-invitations";

export const MAILS_AN_HOUR = 5;

async function mail(ctx: Context, tx: Database, record: RecordEvent, invitation: Invitation, to: string) {
  const { id, orgId, email, expiresAt } = invitation;
  requireLocalPasswords(ctx);
  const status = statusOf(invitation, ctx.now());
  if (status !== "open") {
    const message = `This invitation is ${status === "used" ? "used up" : status}, so its link would not work. Change that first.`;
    throw new Refusal(`invitation.${status}`, { message });
  }
  if (email && email !== to) throw new Refusal("invitation.other_person", { message: `It is only for ${email}.` });
  if (await tx.$count(users, and(eq(users.orgId, orgId), eq(users.email, to)))) {
    throw new Refusal("user.email_taken", { field: "email", message: `${to} has an account already.` });
  }
  await throttle({ ...ctx, db: tx }, [{ key: `invite:${orgId}:${to}`, max: MAILS_AN_HOUR, seconds: 3600 }]);

  const code = email ? randomToken() : await ctx.vault.open(invitation.sealedCode);
  const url = await signUpLink(ctx, tx, invitation, code);
  if (!url) throw new Refusal("invitation.no_sign_up");
  const sent = { sentAt: ctx.now(), linkHash: email ? hashCode(ctx, code) : null };
  await tx.update(invitations).set(sent).where(eq(invitations.id, id));

  const org = only(await tx.select().from(organizations).where(eq(organizations.id, orgId)));
  const host = org.displayName || org.name;
  const until = expiresAt ? `The invitation ends on ${expiresAt.toUTCString()}. ` : "";
  const letter = {
    to,
    subject: `You are invited to ${host}`,
    body: `${host} invites you to create an account at ${new URL(url).host}.`,
    action: { label: "Accept the invitation", url },
    note: `${until}If you did not expect it, ignore this mail: no account is made without you.`,
  };
  await queueMail(ctx, tx, letter, orgId);
  record("send-invitation", { object: invitation, after: { to } });
}

/** Mails an invitation to its own address, which ends the link mailed before, or a shared code to `recipients`. */
export async function sendInvitation(ctx: Context, actor: Actor, id: string, recipients: string[] = []): Promise<void> {
  await change(ctx, actor, async (tx, record) => {
    const invitation = await lockInvitation(ctx, actor, tx, id, "update");
    authorizeGifts(ctx, actor, invitation);
    const addresses = recipients.length > 0 ? [...new Set(recipients)].sort() : [invitation.email];
    if (addresses.includes("")) throw new Refusal("input.invalid", { message: "Name the addresses to send it to." });
    for (const to of addresses) await mail(ctx, tx, record, invitation, to);
  });
}

/** Makes an invitation of one seat and mails it, or does neither. */
export async function inviteByEmail(ctx: Context, actor: Actor, input: EmailInvitation): Promise<{ id: string }> {
  authorize(ctx, actor, input.orgId, "invitation", "create");
  const stem = input.email.replace(/@.*/, "").replace(/[^\w.-]/g, "-");
  const name = `${stem.slice(0, 40)}-${randomToken().slice(0, 6)}`;
  return change(ctx, actor, async (tx, record) => {
    const invitation = await insertInvitation(ctx, actor, tx, record, { ...input, name, quota: 1 });
    await mail(ctx, tx, record, invitation, input.email);
    return { id: invitation.id };
  });
}
