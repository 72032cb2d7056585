import { z } from "zod";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { queueMail } from "@/lib/mail/queue-mail";
import { Refusal } from "@/lib/refusal";
import { passwordRefusal, type Portal } from "@/lib/sign-in/portal";
import { signUpIsOpen } from "@/lib/sign-up/sign-up";
import { clientNetwork } from "@/lib/throttle/network";
import { throttle } from "@/lib/throttle/throttle";
import { CODE_MINUTES, issueVerificationCode, subjectKey, type CodeSubject } from "./codes";
import { findRecipient } from "./recipient";

/** Besides one a minute. A portal in front of Gatehouse asks for all its people from one network. */
export const CODES_AN_HOUR = { subject: 5, network: 200 };

/** Asks for a code to be mailed. The job looks the account up, so the request is the same whether or not there is one. */
export async function requestCode(
  ctx: Context,
  { portal, ip }: { portal: Portal; ip: string | null },
  purpose: keyof typeof aims,
  typed: string,
): Promise<void> {
  requireLocalPasswords(ctx);
  if (purpose === "sign-up" && !signUpIsOpen(portal)) throw new Refusal("sign_up.closed");
  const closed = passwordRefusal(portal);
  if (closed) throw closed;

  const subject = { orgId: portal.organization.id, purpose, typed };
  await throttleCodeRequest(ctx, ip, subject);
  await enqueue(ctx.db, codeRequestTask, subject);
}

export async function throttleCodeRequest(ctx: Context, ip: string | null, subject: CodeSubject): Promise<void> {
  const key = subjectKey(subject);
  await throttle(ctx, [
    { key: `code-from:${clientNetwork(ip)}`, max: CODES_AN_HOUR.network, seconds: 3600 },
    { key: `code-again:${key}`, max: 1, seconds: 60 },
    { key: `code:${key}`, max: CODES_AN_HOUR.subject, seconds: 3600, shared: true },
  ]);
}

const aims = { "sign-up": "create an account", reset: "reset your password" };

export const codeRequestTask = defineTask({
  name: "request-code",
  payload: z.object({ orgId: z.string(), purpose: z.enum(["sign-up", "reset"]), typed: z.string() }),
  attempts: 5,
  async run(ctx, { orgId, purpose, typed }) {
    const account = purpose === "reset" ? await findRecipient(ctx, orgId, typed) : undefined;
    const to = purpose === "reset" ? account?.email : typed;
    if (!to) return;
    await ctx.db.transaction(async (tx) => {
      const code = await issueVerificationCode(ctx, tx, { orgId, purpose, typed, account });
      await queueMail(
        ctx,
        tx,
        {
          to,
          subject: `Your code to ${aims[purpose]}`,
          body: `Enter the code ${code} to ${aims[purpose]}.`,
          note: `It works once, for ${CODE_MINUTES} minutes. Give it to nobody. If you did not ask for it, ignore this mail.`,
        },
        orgId,
      );
    });
  },
});
