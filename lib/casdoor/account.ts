import { LRUCache } from "lru-cache";
import type { Context } from "@/lib/context";
import type { SignedIn } from "@/lib/sessions/find-session";
import { presentOrganization } from "./organizations";
import { presentAccess, presentUser } from "./users";

type Access = Awaited<ReturnType<typeof presentAccess>>;

/** Gives the fields that `get-account` fills in the envelope. */
export function accountPresenter(ctx: Context): (signedIn: SignedIn) => Promise<object> {
  // Applications ask on every page. The records change only with the policy's revision, or when a permission expires.
  const known = new LRUCache<string, Access>({
    maxSize: 100_000,
    sizeCalculation: ({ roles, permissions }) => 10 + roles.length + permissions.length,
  });

  async function accessOf({ user, organization, actor }: SignedIn): Promise<Access> {
    const now = ctx.now().getTime();
    const key = await ctx.policies.read(user.orgId, 0, (policy) => {
      const permissions = policy.permissionsNaming(user.id, policy.directory.holdingsOf(user.id));
      const expired = permissions.filter(({ expiresAt }) => (expiresAt ?? Infinity) <= now);
      return `${user.id} ${policy.revision} ${expired.length}`;
    });
    const held = known.get(key);
    if (held) return held;
    const access = await presentAccess(ctx, actor, user, organization);
    known.set(key, access);
    return access;
  }

  return async (signedIn) => {
    const { user, organization, actor } = signedIn;
    const data = { ...presentUser(user, organization, actor.grants), ...(await accessOf(signedIn)) };
    return { sub: user.id, name: user.name, data, data2: presentOrganization(organization) };
  };
}
