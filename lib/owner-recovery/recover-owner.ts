import { and, eq } from "drizzle-orm";
import { consoleGrants, users } from "@/db/schema";
import { change } from "@/lib/changes/change";
import { nextVersion } from "@/lib/changes/edits";
import type { Context } from "@/lib/context";
import { removeFactors } from "@/lib/factors/reset-factors";
import { holder } from "@/lib/links/holder";
import { checkLink, spendLink } from "@/lib/links/links";
import { hashNewPassword } from "@/lib/passwords/hash-new-password";
import { Refusal } from "@/lib/refusal";
import { endSessions } from "@/lib/sessions/end-sessions";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";

/**
 * Gives an owner a new password, and removes their second steps and sessions. It signs nobody in, so whatever the
 * organization asks at sign-in still applies. A remote IAM keeps its passwords, so there only the rest happens.
 */
export async function recoverOwner(ctx: Context, ip: string | null, token: string, password = ""): Promise<void> {
  // Checked first, so that a stranger cannot make the server hash.
  const actor = await holder(ctx, ip, await checkLink(ctx, ctx.db, "recover", token));
  const passwordHash = ctx.config.iam ? undefined : await hashNewPassword(ctx, password, "password", actor.orgId);

  await change(ctx, actor, async (tx, record) => {
    const before = await spendLink(ctx, tx, "recover", token);
    const stillOwner = and(eq(consoleGrants.userId, before.id), eq(consoleGrants.role, "owner"));
    if ((await tx.$count(consoleGrants, stillOwner)) === 0) throw new Refusal("link.invalid");

    if (passwordHash) {
      const fields = { passwordHash, ...nextVersion(ctx, before) };
      await tx.update(users).set(fields).where(eq(users.id, before.id));
      await tellOfChange(ctx, tx, before, "password-changed", "It was recovered with a link made on the server.");
      record("set-password", { object: before, before, after: { ...before, ...fields } });
    }
    await removeFactors(ctx, tx, record, before, "The account was recovered with a link made on the server.");
    await endSessions(tx, before.id);
    record("recover-owner", { object: before });
  });
}
