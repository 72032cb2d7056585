import type { User } from "@/db/schema";
import { sendVerification } from "@/lib/accounts/send-links";
import type { Context } from "@/lib/context";
import { isRefusal, Refusal } from "@/lib/refusal";
import { throttle } from "@/lib/throttle/throttle";
import { portalParams, type Portal } from "./portal";

/** Mails a verification link, unless one went out a moment ago: the address may be a stranger's. */
export async function askToVerify(ctx: Context, portal: Portal, user: User): Promise<void> {
  if (!user.email) {
    const message = "This application needs a verified email address, and your account has none. Ask an admin.";
    throw new Refusal("sign_in.unverified", { message });
  }
  try {
    await throttle(ctx, [{ key: `ask-to-verify:${user.id}:${user.email}`, max: 1, seconds: 10 * 60 }]);
  } catch (error) {
    if (isRefusal(error, "throttle.exceeded")) return;
    throw error;
  }
  await ctx.db.transaction((tx) => sendVerification(ctx, tx, user, portalParams(portal)));
}
