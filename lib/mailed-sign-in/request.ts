import { z } from "zod";
import { anonymous } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import type { Asker } from "@/lib/iam/iam";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { issueLink } from "@/lib/links/links";
import { queueMail } from "@/lib/mail/queue-mail";
import { portalPath } from "@/lib/sign-in/portal";
import { CODE_MINUTES, issueVerificationCode } from "@/lib/verification-codes/codes";
import { findRecipient } from "@/lib/verification-codes/recipient";
import { throttleCodeRequest } from "@/lib/verification-codes/request-code";
import { requireMailedSignIn } from "./offer";

/** Asks for a link and a code. The job looks the account up, so the request is the same whether or not there is one. */
export async function requestSignInMail(ctx: Context, { portal, ip }: Asker, typed: string): Promise<void> {
  requireMailedSignIn(ctx, portal);
  const orgId = portal.organization.id;
  await throttleCodeRequest(ctx, ip, { orgId, purpose: "sign-in", typed });
  await enqueue(ctx.db, signInMailTask, { orgId, typed, ip, page: portalPath(portal, "/email-sign-in/link") });
}

const UNVERIFIED =
  "This address has not been verified, so someone else may have set the account up. " +
  "Signing in this way verifies it, and removes the account's password and linked accounts. " +
  "If the account was made by signing up, it may lose its two-step sign-in too.";

export const signInMailTask = defineTask({
  name: "request-sign-in-mail",
  payload: z.object({ orgId: z.string(), typed: z.string(), ip: z.string().nullable(), page: z.string() }),
  attempts: 5,
  async run(ctx, { orgId, typed, ip, page }) {
    const account = await findRecipient(ctx, orgId, typed);
    const to = account?.email;
    if (!to) return;
    await change(ctx, anonymous(ip), async (tx, record) => {
      const code = await issueVerificationCode(ctx, tx, { orgId, purpose: "sign-in", typed, account });
      const url = new URL(page, ctx.config.url);
      url.searchParams.set("token", await issueLink(ctx, tx, "sign-in", account));
      const how = `Enter the code ${code}, or open the link, to sign in as ${to} at ${url.host}.`;
      const letter = {
        to,
        subject: "Your link and code to sign in",
        body: account.emailVerified ? how : `${how} ${UNVERIFIED}`,
        action: { label: "Sign in", url: url.href },
        note: `Use either one, once, within ${CODE_MINUTES} minutes. Give them to nobody. If you did not ask for them, ignore this mail.`,
      };
      await queueMail(ctx, tx, letter, orgId);
      record("send-link", { object: account, after: { purpose: "sign-in" } });
    });
  },
});
