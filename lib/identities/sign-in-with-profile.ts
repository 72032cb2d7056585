import { eq } from "drizzle-orm";
import type { Database } from "@/db/connect";
import { identities, users, type Identity, type User } from "@/db/schema";
import { anonymous } from "@/lib/access/actor";
import { change, type RecordEvent } from "@/lib/changes/change";
import type { Context } from "@/lib/context";
import { assertGroups } from "@/lib/groups/asserted";
import type { Profile } from "@/lib/providers/claims";
import { labelOf, providersOf } from "@/lib/providers/providers-of";
import { Refusal } from "@/lib/refusal";
import { awaitsSetup } from "@/lib/setup/first-owner";
import { finishSignIn, type SignInStep, type Visit } from "@/lib/sign-in/finish-sign-in";
import { throttleSignUp } from "@/lib/sign-up/sign-up";
import { registerProfile, userToJoin } from "./first-sign-in";
import { refreshProfile } from "./refresh-profile";
import { claimIdentity, insertIdentity, isLinkedTo, type Source } from "./store";

/** Signs in the person whom a provider has vouched for. The first time, it finds or creates their user. */
export async function signInWithProfile(
  ctx: Context,
  visit: Visit,
  provider: Source,
  profile: Profile,
  invitationHash?: string,
): Promise<SignInStep> {
  const { portal, ip } = visit;
  const { application, organization } = portal;
  if (!application.allowSignIn) throw new Refusal("sign_in.closed");
  if (await awaitsSetup(ctx, portal)) throw new Refusal("setup.pending");
  const offer = (await providersOf(ctx, application.id)).find(({ id }) => id === provider.id);
  if (!offer?.canSignIn) throw new Refusal("account.provider_closed");
  const canSignUp = offer.canSignUp && application.allowSignUp;
  const { requiredGroups } = offer;
  if (requiredGroups.length > 0 && !requiredGroups.some((group) => profile.groups.includes(group))) {
    await followGroups(ctx, ip, provider, profile);
    const message = `Your ${labelOf(provider)} account is not in a group that may sign in here. Ask an admin to add you.`;
    throw new Refusal("account.outside_groups", { message });
  }

  async function arrive(tx: Database, record: RecordEvent): Promise<{ user: User; identity: Identity }> {
    const known = await claimIdentity(tx, provider, profile.id);
    if (known) return { user: await lockHolder(tx, known), identity: known };

    const joined = await userToJoin(tx, organization.id, provider, profile);
    if (!joined && !canSignUp) {
      const message = `No account here is linked to this ${labelOf(provider)} account. Sign in another way and link it on your account page, or ask an admin for an account.`;
      throw new Refusal("sign_up.closed", { message });
    }
    if (!joined) await throttleSignUp({ ...ctx, db: tx }, ip);
    const user = joined ?? (await registerProfile(ctx, tx, record, portal, profile, invitationHash));
    const by = joined ? "verified-email" : "sign-up";
    return { user, identity: await insertIdentity(ctx, tx, record, { user, provider, profile, by }) };
  }

  const proven = await change(ctx, anonymous(ip), async (tx, record) => {
    const { user, identity } = await arrive(tx, record);
    if (user.disabled) throw new Refusal("sign_in.disabled");
    const [used] = await tx
      .update(identities)
      .set({ lastUsedAt: ctx.now() })
      .where(eq(identities.id, identity.id))
      .returning();
    // Unlinked while this waited for the user's row.
    if (!used) throw new Refusal("account.not_linked");
    // Groups grant access, so they never wait for the profile's next refresh.
    await assertGroups(tx, record, user, provider.id, profile.groups);
    return refreshProfile(ctx, tx, record, { user, identity, profile });
  });
  return finishSignIn(ctx, visit, proven, ["fed"]);
}

async function lockHolder(tx: Database, { userId }: Identity): Promise<User> {
  const [user] = await tx.select().from(users).where(eq(users.id, userId)).for("no key update");
  if (!user) throw new Refusal("account.not_linked");
  return user;
}

/** Someone who is turned away may have another way in, and must not keep the groups that the provider has taken. */
async function followGroups(ctx: Context, ip: string | null, provider: Source, profile: Profile): Promise<void> {
  await change(ctx, anonymous(ip), async (tx, record) => {
    const known = await claimIdentity(tx, provider, profile.id);
    if (!known) return;
    const user = await lockHolder(tx, known);
    // It may have been unlinked while this waited for the user's row.
    if (await isLinkedTo(tx, user, provider)) await assertGroups(tx, record, user, provider.id, profile.groups);
  });
}
