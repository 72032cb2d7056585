import { and, eq } from "drizzle-orm";
import { applications, identities, providers } from "@/db/schema";
import type { Actor } from "@/lib/access/actor";
import { can } from "@/lib/access/authorize";
import { lockOwnRow } from "@/lib/accounts/own-account";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { only } from "@/lib/database-errors";
import { labelOf } from "@/lib/providers/providers-of";
import { Refusal } from "@/lib/refusal";
import { requireRecentActor } from "@/lib/sign-in/sensitive";
import { tellOfChange } from "@/lib/sign-in/tell-of-change";
import { lockUserFor } from "@/lib/users/write-users";
import { offeredProviders } from "./offers";
import type { Unlink } from "./schemas";
import { removeIdentities } from "./store";

/** People unlink their own accounts where the applications allow it; whoever manages a user needs no such leave. */
export async function unlink(ctx: Context, actor: Actor, { userId, providerId }: Unlink): Promise<void> {
  const own = actor.kind === "user" && actor.id === userId;
  await change(ctx, actor, async (tx, record) => {
    // With the row locked, two links removed at once cannot each count on the other.
    const user = own ? await lockOwnRow(tx, actor) : await lockUserFor(ctx, actor, tx, userId, "update");
    const links = await tx.select().from(identities).where(eq(identities.userId, userId));
    const linked = new Set(links.map((link) => link.providerId));
    if (!linked.delete(providerId)) throw new Refusal("account.not_linked");

    const offered = await offeredProviders(tx, user.orgId);
    const forbidden = offered.some(({ id, canUnlink }) => id === providerId && !canUnlink);
    if (forbidden && !can(ctx, actor, user.orgId, "user", "update")) throw new Refusal("account.unlink_forbidden");

    const { orgId, allowSignIn, allowPassword } = applications;
    const takesPasswords = and(eq(orgId, user.orgId), eq(allowSignIn, true), eq(allowPassword, true));
    // An admin can open a door to passwords, and must be able to remove a link that is in the wrong hands.
    const byPassword = user.passwordHash !== null && (!own || (await tx.$count(applications, takesPasswords)) > 0);
    if (!byPassword && !offered.some(({ id, canSignIn }) => canSignIn && linked.has(id))) {
      const message = own ? undefined : "This is the user's only way to sign in. Set a password for them first.";
      throw new Refusal("account.last_way_in", { message });
    }
    await requireRecentActor(ctx, tx, actor);
    await removeIdentities(tx, record, user, providerId);
    const provider = only(await tx.select().from(providers).where(eq(providers.id, providerId)));
    await tellOfChange(ctx, tx, user, "provider-unlinked", `It was an account at ${labelOf(provider)}.`);
  });
}
