import type { Database } from "@/db/connect";
import type { User } from "@/db/schema";
import type { Context } from "@/lib/context";
import { queueMail } from "@/lib/mail/queue-mail";

const SUBJECTS = {
  "password-changed": "Your password was changed",
  "email-changed": "Your email address was changed",
  "authenticator-added": "An authenticator app was added to your account",
  "authenticator-removed": "Your authenticator app was removed",
  "recovery-codes-replaced": "Your recovery codes were replaced",
  "recovery-code-used": "One of your recovery codes was used",
  "passkey-added": "A passkey was added to your account",
  "passkey-removed": "A passkey was removed from your account",
  "factors-reset": "Your two-step sign-in was reset",
  "provider-linked": "A way to sign in was linked to your account",
  "provider-unlinked": "A way to sign in was unlinked from your account",
  "secret-changed": "A secret was changed from your account",
};

export type SensitiveChange = keyof typeof SUBJECTS;

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "long", timeStyle: "short", timeZone: "UTC" });

/**
 * Mails someone, once `tx` commits, that the ways into their account have changed. `detail` is a sentence or two.
 * The mail has no link, so that one which imitates it and has a link stands out.
 */
export async function tellOfChange(
  ctx: Context,
  tx: Database,
  { email, orgId }: Pick<User, "email" | "orgId">,
  what: SensitiveChange,
  detail?: string,
): Promise<void> {
  if (!email) return;
  const subject = SUBJECTS[what];
  const facts = `This is about ${email} at ${new URL(ctx.config.url).host}.`;
  const letter = {
    to: email,
    subject,
    body: [`${subject} on ${WHEN.format(ctx.now())} UTC.`, detail, facts].filter(Boolean).join(" "),
    note: "If you did not expect this, tell an admin of your organization at once.",
  };
  await queueMail(ctx, tx, letter, orgId);
}
