import { eq } from "drizzle-orm";
import { sessions, users } from "@/db/schema";
import { change } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { assertGroups } from "@/lib/groups/asserted";
import type { Profile } from "@/lib/providers/claims";
import { labelOf } from "@/lib/providers/providers-of";
import { Refusal } from "@/lib/refusal";
import type { SignedIn } from "@/lib/sessions/find-session";
import { requireRecentSignIn } from "@/lib/sign-in/again";
import { offeredProviders } from "./offers";
import { claimIdentity, insertIdentity, isLinkedTo, type Source } from "./store";

/** Gives the signed-in person one more way in: the account that a provider has just vouched for. */
export async function linkProfile(
  ctx: Context,
  { actor, session }: SignedIn,
  provider: Source,
  profile: Profile,
): Promise<void> {
  requireRecentSignIn(ctx, session);
  const offered = await offeredProviders(ctx.db, actor.orgId);
  if (!offered.some(({ id, canSignIn }) => id === provider.id && canSignIn))
    throw new Refusal("account.provider_closed");

  await change(ctx, actor, async (tx, record) => {
    const known = await claimIdentity(tx, provider, profile.id);
    if (known?.userId === actor.id) return;
    if (known) {
      const message = `This ${labelOf(provider)} account is linked to another user. Sign in with it and unlink it there, or ask an admin.`;
      throw new Refusal("account.already_linked", { message });
    }
    const [user] = await tx.select().from(users).where(eq(users.id, actor.id)).for("no key update");
    // A reset that has ended the session meanwhile must win.
    if (!user || (await tx.$count(sessions, eq(sessions.id, session.id))) === 0) throw new Refusal("auth.invalid");
    if (await isLinkedTo(tx, user, provider)) throw new Refusal("account.provider_linked");
    await insertIdentity(ctx, tx, record, { user, provider, profile, by: "user" });
    await assertGroups(tx, record, user, provider.id, profile.groups);
  });
}
