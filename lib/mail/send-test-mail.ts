import type { Actor } from "@/lib/access/actor";
import { authorize } from "@/lib/access/authorize";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { isRefusal, Refusal } from "@/lib/refusal";
import { throttle } from "@/lib/throttle/throttle";
import { compose } from "./message";
import { noMailServer, storedMailServer } from "./servers";

/** By nodemailer's error code. What the server said is left out: it need not be a mail server at all. */
const causes: Record<string, string | undefined> = {
  EAUTH: "refused the username or password.",
  EENVELOPE: "refused the sender's or the recipient's address.",
  EMESSAGE: "refused the mail.",
  ETIMEDOUT: "did not answer in time. Check the port and the encryption.",
  ETLS: "did not start an encrypted connection. Check the port and the encryption.",
};

const UNREACHED = "could not be reached. Check the host, the port, the encryption and the server's certificate.";

/** Sends at once, past the queue, so that a refusal can say what went wrong. */
export async function sendTestMail(ctx: Context, actor: Actor, orgId: string, to: string): Promise<void> {
  authorize(ctx, actor, orgId, "provider", "update");
  const server = await storedMailServer(ctx, orgId);
  if (!server) throw noMailServer();
  await throttle(ctx, [{ key: `test-mail:${orgId}`, max: 20, seconds: 15 * 60 }]);
  await change(ctx, actor, async (_, record) => record("test-mail-server", { object: server, after: { to } }));

  const message = compose({
    to,
    subject: "Test mail",
    body: `The mail server ${server.host} works.`,
    note: `An admin sent this from ${new URL(ctx.config.url).host}. There is nothing to do.`,
  });
  await ctx.mailer.sendThrough(server, message).catch((error: NodeJS.ErrnoException) => {
    if (isRefusal(error)) throw error;
    const cause = causes[error.code ?? ""] ?? UNREACHED;
    throw new Refusal("mail_server.failed", { message: `${server.host}:${server.port} ${cause}` });
  });
}
