import { z } from "zod";
import type { Database } from "@/db/connect";
import type { Context } from "@/lib/context";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { compose, message, type Letter } from "./message";

/** The server's final word on this address. Other refusals may come from a setting that someone can still mend. */
const noSuchRecipient = z.object({ command: z.literal("RCPT TO"), responseCode: z.literal([550, 551, 553]) });

export const sendMailTask = defineTask({
  name: "send-mail",
  payload: z.object({ sealed: z.string() }),
  // About three and a half hours.
  attempts: 10,
  async run(ctx, { sealed }) {
    try {
      await ctx.mailer.send(message.parse(JSON.parse(await ctx.vault.open(sealed))));
    } catch (err) {
      if (!noSuchRecipient.safeParse(err).success) throw err;
      ctx.log.warn({ err }, "The mail server refused the recipient, so the mail was dropped");
    }
  },
});

/** Sends a letter once `tx` commits. It waits in the queue encrypted, because it holds a live link. */
export async function queueMail(ctx: Context, tx: Database, letter: Letter): Promise<void> {
  await enqueue(tx, sendMailTask, { sealed: await ctx.vault.seal(JSON.stringify(compose(letter))) });
}
