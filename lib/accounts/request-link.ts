import { and, eq, or, sql } from "drizzle-orm";
import { z } from "zod";
import { users, type User } from "@/db/schema";
import { anonymous, type Actor } from "@/lib/access/actor";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { requireLocalPasswords } from "@/lib/iam/local-passwords";
import { enqueue } from "@/lib/jobs/enqueue";
import { defineTask } from "@/lib/jobs/task";
import { isRefusal } from "@/lib/refusal";
import { portalParams, type Portal } from "@/lib/sign-in/portal";
import { portalFields } from "@/lib/sign-in/schemas";
import { clientNetwork } from "@/lib/throttle/network";
import { throttle } from "@/lib/throttle/throttle";
import { mailedPurpose, type MailedPurpose } from "./schemas";
import { sendLink, type Destination } from "./send-links";

/**
 * Links in 15 minutes. That is less than a link lives, and a new link leaves the older ones alone, so a stranger
 * who uses up someone's share has left a working link in their inbox.
 */
export const LINK_LIMITS = { account: 5, network: 30 };
const seconds = 15 * 60;

/**
 * Asks for a link to be mailed to the account with this address or username, if there is one. The job looks it up,
 * so the request does the same work, and gives the same answer, either way.
 */
export async function requestLink(
  ctx: Context,
  { portal, ip }: { portal: Portal; ip: string | null },
  purpose: MailedPurpose,
  typed: string,
): Promise<void> {
  if (purpose === "reset") requireLocalPasswords(ctx);
  await unlessThrottled(ctx, async () => {
    await throttle(ctx, [{ key: `link-from:${clientNetwork(ip)}`, max: LINK_LIMITS.network, seconds }]);
    const orgId = portal.organization.id;
    await enqueue(ctx.db, linkRequestTask, { purpose, orgId, typed, ip, destination: portalParams(portal) });
  });
}

export const linkRequestTask = defineTask({
  name: "request-link",
  payload: z.object({
    purpose: mailedPurpose,
    orgId: z.string(),
    typed: z.string(),
    ip: z.string().nullable(),
    destination: z.object(portalFields),
  }),
  attempts: 5,
  async run(ctx, { purpose, orgId, typed, ip, destination }) {
    const email = typed.toLowerCase();
    const found = await ctx.db
      .select()
      .from(users)
      .where(and(eq(users.orgId, orgId), or(eq(users.email, email), sql`lower(${users.name}) = lower(${typed})`)));
    const user = found.find((each) => each.email === email) ?? found[0];
    if (!user?.email || user.disabled || (purpose === "verify-email" && user.emailVerified)) return;
    await unlessThrottled(ctx, () => sendRequestedLink(ctx, anonymous(ip), purpose, user, destination));
  },
});

/** Sends a link that someone asked for, unless the account has had its share. */
export async function sendRequestedLink(
  ctx: Context,
  actor: Actor,
  purpose: MailedPurpose,
  user: User,
  destination: Destination,
): Promise<void> {
  // With the hash in the key, a new password, which ends the links sent so far, also starts a new share.
  await throttle(ctx, [{ key: `link:${purpose}:${user.id}:${user.passwordHash}`, max: LINK_LIMITS.account, seconds }]);
  await change(ctx, actor, async (tx, record) => {
    await sendLink(ctx, tx, purpose, user, destination);
    record("send-link", { object: user, after: { purpose } });
  });
}

async function unlessThrottled(ctx: Context, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!isRefusal(error, "throttle.exceeded")) throw error;
    ctx.log.warn("Too many emailed links were asked for, so a request was dropped");
  }
}
