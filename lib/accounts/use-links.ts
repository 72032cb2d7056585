import { eq } from "drizzle-orm";
import { users } from "@/db/schema";
import { change } from "@/lib/changes/change";
import { nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { holder } from "@/lib/links/holder";
import { checkLink, spendLink } from "@/lib/links/links";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { endClaim, reclaimAccount } from "./reclaim-account";

// Neither link signs anyone in, so whatever else an application asks at sign-in still applies.

/** Sets a new password, which ends the user's other links and lifts their sign-in throttle, and signs them out. */
export async function resetPassword(ctx: Context, ip: string | null, token: string, password: string): Promise<void> {
  // Checked first, so that a stranger cannot make the server hash.
  const actor = await holder(ctx, ip, await checkLink(ctx, ctx.db, "reset", token));
  const passwordHash = await hashNewPassword(ctx, password, "password", actor.orgId);

  await change(ctx, actor, async (tx, record) => {
    const before = await spendLink(ctx, tx, "reset", token);
    const after = await reclaimAccount(ctx, tx, record, before, passwordHash);
    await tellOfChange(ctx, tx, before, "password-changed", "It was reset, and every device was signed out.");
    record("set-password", { object: before, before, after });
  });
}

export async function verifyEmail(ctx: Context, ip: string | null, token: string): Promise<void> {
  const actor = await holder(ctx, ip, await checkLink(ctx, ctx.db, "verify-email", token));

  await change(ctx, actor, async (tx, record) => {
    const before = await spendLink(ctx, tx, "verify-email", token);
    if (before.emailVerified) return;
    const fields = { emailVerified: true, ...nextVersion(ctx, before) };
    await tx.update(users).set(fields).where(eq(users.id, before.id));
    await endClaim(tx, before);
    record("update-user", { object: before, before, after: { ...before, ...fields } });
  });
}
