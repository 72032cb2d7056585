import type { Database } from "@/db/connect";
import type { User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { issueLink, LINK_HOURS } from "@/lib/links/links";
import { queueMail } from "@/lib/mail/queue-mail";
import type { MailedPurpose } from "./schemas";

/** Where the person started. A link carries it on, and its page checks it again like any other query. */
export interface Destination {
  application?: string;
  next?: string;
}

// A letter never holds a display name: anyone can sign up with a stranger's address and a name that is an advert.
const letters = {
  reset: {
    subject: "Reset your password",
    body: (account: string) => `Someone asked to reset the password of ${account}.`,
    label: "Choose a new password",
    otherwise: "If that was not you, ignore this mail: your password stays as it is.",
  },
  "verify-email": {
    subject: "Verify your email address",
    body: (account: string) => `Please confirm that you are the owner of ${account}.`,
    label: "Verify my address",
    otherwise: "If this is not your account, ignore this mail.",
  },
};

/** Mails a user a one-time link to the page named like its purpose. Does nothing for a user with no address. */
export async function sendLink(
  ctx: Context,
  tx: Database,
  purpose: MailedPurpose,
  user: User,
  { application, next }: Destination,
): Promise<void> {
  if (purpose === "reset") requireLocalPasswords(ctx);
  if (!user.email) return;
  const token = await issueLink(ctx, tx, purpose, user);
  const url = new URL(`/${purpose}`, ctx.config.url);
  for (const [name, value] of Object.entries({ token, application, next })) {
    if (value) url.searchParams.set(name, value);
  }

  const { subject, body, label, otherwise } = letters[purpose];
  const hours = LINK_HOURS[purpose];
  const letter = {
    to: user.email,
    subject,
    body: body(`the account ${user.email} at ${url.host}`),
    action: { label, url: url.href },
    note: `The link works once, for ${hours === 1 ? "an hour" : `${hours} hours`}. ${otherwise}`,
  };
  await queueMail(ctx, tx, letter, user.orgId);
}

export function sendVerification(ctx: Context, tx: Database, user: User, destination: Destination = {}): Promise<void> {
  return sendLink(ctx, tx, "verify-email", user, destination);
}
