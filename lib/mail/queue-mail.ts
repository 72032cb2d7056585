import { and, eq } from "drizzle-orm";
import { z } from "zod";
import type { Database } from "@/db/connect";
import { consoleGrants, users, type MailServer } from "@/db/schema";
import type { Context } from "@/lib/context";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { compose, message, type Letter } from "./message";
import { storedMailServer } from "./servers";

/** Servers also answer RCPT TO with their verdict on the sender (RFC 3463: 5.1.7, 5.1.8) or on relaying (5.7). */
const ABOUT_THE_SENDER =
  /^\d+[ -]5\.(7\.\d+|1\.[78])\b|relay(ing)? (access )?(denied|not permitted)|sender (address|verify)/i;

/** The server's final word on this address. Other refusals may come from a setting that someone can still mend. */
const noSuchRecipient = z.object({
  command: z.literal("RCPT TO"),
  responseCode: z.literal([550, 551, 553]),
  response: z.string().refine((reply) => !ABOUT_THE_SENDER.test(reply)),
});

/**
 * An organization's admins can read what passes through its server, so it never carries mail to an address that
 * holds a console role there. This is asked at sending, as a role may have been given while the mail waited.
 */
async function ownServer(ctx: Context, orgId: string, to: string): Promise<MailServer | undefined> {
  const server = await storedMailServer(ctx, orgId);
  if (!server) return undefined;
  const roles = await ctx.db
    .select({ role: consoleGrants.role })
    .from(consoleGrants)
    .innerJoin(users, eq(users.id, consoleGrants.userId))
    .where(and(eq(users.orgId, orgId), eq(users.email, to.toLowerCase())));
  return roles.length > 0 ? undefined : server;
}

export const sendMailTask = defineTask({
  name: "send-mail",
  payload: z.object({ sealed: z.string(), orgId: z.string().optional() }),
  // About three and a half hours.
  attempts: 10,
  async run(ctx, { sealed, orgId }) {
    try {
      const mail = message.parse(JSON.parse(await ctx.vault.open(sealed)));
      const server = orgId && (await ownServer(ctx, orgId, mail.to));
      await (server ? ctx.mailer.sendThrough(server, mail) : ctx.mailer.send(mail));
    } catch (err) {
      if (!noSuchRecipient.safeParse(err).success) throw err;
      ctx.log.warn({ err }, "The mail server refused the recipient, so the mail was dropped");
    }
  },
});

/**
 * Sends a letter once `tx` commits, through the server of the organization `orgId` if it has one.
 * It waits in the queue encrypted, because it holds a live link.
 */
export async function queueMail(ctx: Context, tx: Database, letter: Letter, orgId?: string): Promise<void> {
  await enqueue(tx, sendMailTask, { orgId, sealed: await ctx.vault.seal(JSON.stringify(compose(letter))) });
}
